import ast

from kuramoto_bayes.compiled.fingerprint import PACKAGE, _imports


def test_the_imports_are_those_that_python_finds():
    for source in PACKAGE.parent.rglob("*.py"):
        names = []
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        files = {PACKAGE.parent / f"{name.replace('.', '/')}.py" for name in names}
        assert set(_imports(source)) == {file for file in files if file.is_file()}, source
