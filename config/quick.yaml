# All conditions and Table I, with few seeds.
name: quick
seeds: 20
repeats: 10
