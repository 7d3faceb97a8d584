# Settle the config before any job starts, and name what follows from it.

from kuramoto_bayes.jobs import batches
from kuramoto_bayes.jobs import costs
from kuramoto_bayes.jobs import failures
from kuramoto_bayes.jobs import workarounds
from kuramoto_bayes.bundled import ROOT
from kuramoto_bayes.study import sweeps

config = validated_config()

RESULTS = f"results/{config['name']}"
TABLES = f"{RESULTS}/tables"
WORK = f"{RESULTS}/work"
LOGS = f"{RESULTS}/logs"
BENCHMARKS = f"{RESULTS}/benchmarks"
ENVIRONMENT = "../../envs/environment.yaml"

# The paper has two families of data, each a sweep: "oa" over σ, and "kuramoto" over N.
FAMILIES = ["oa", "kuramoto"]
# The points of every sweep, and the batches of seeds at each. A batch is one job.
PLANS = {name: batches.plan(name, config) for name in batches.entries(config)}
# Of the figures that have no histogram, so that a change of its bins redraws none of them.
LOOK = {key: value for key, value in config["plot"].items() if key != "bins"}
INTEGRATION = {key: config["kuramoto"][key] for key in ("integrator", "rk4_step")}


wildcard_constraints:
    family="oa|kuramoto",
    value=r"[0-9.e+-]+",  # of σ or N
    sweep=r"(?:sweeps|calibration)/[^/]+(?<!_statistics)|model_selection",
    point=r"[^/]+",
    first=r"\d+",  # the seeds of a batch
    last=r"\d+",
    seed=r"\d+",
    recording=r"\w[\w.-]*",


os.environ.setdefault("JE_ARROW_MALLOC_CONF", "background_thread:false")  # one thread a job
os.environ.setdefault("SQUEUE_ALL", "1")  # or squeue omits the jobs in hidden partitions
workarounds.quote_interpreter()
workarounds.find_scripts_in_git()
workarounds.poll_before_slurm_forgets()
