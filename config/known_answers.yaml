# Public recordings whose answer is known from the experiment: snakemake known_answers --cores N
# Each file is pinned by its commit and its SHA-256. The options are those of `kuramoto-bayes fit`,
# and state nothing but the facts of the experiment. Times are in hours.
sources:
  abel:
    credit: Abel et al. 2016, PNAS
    repository: JohnAbel/scn-resynchronization-data-2016
    commit: c835ba14ceabfea6407433b51b16b4613e3778c8
  eremina:
    credit: Eremina et al. 2025, Nat. Commun.
    repository: SashaEremina/clock_noise
    commit: d8d8fe7f344314b10fee9edbe549aa593f21458e
  per2py:
    credit: the example data of per2py_luminoskan
    repository: clockgene/per2py_luminoskan
    commit: acd10310ca750d4047c10ec2e4f797d79e3f7d24
  zeitgebr:
    credit: the example data of zeitgebr (GPL-3)
    repository: rethomics/zeitgebr
    commit: bfd93eb7a6bcbaa0fa0324d4665ba7cdb5a40036

recordings:
  # Slices of the mouse suprachiasmatic nucleus. Tetrodotoxin (TTX) blocks their coupling.
  scn1:
    title: SCN slice 1
    source: abel
    traces:
      path: full_time_trajectories/scn1_full_data.csv
      sha256: e025d73d71a29e5eccde1eb0dbdde81017f0e192711e0c1c167ff0ada89b327e
    options: { interval: 1, split: [90, 234] }
    coupled: &slice { before TTX: true, under TTX: false, after washout: true }
  scn2:
    title: SCN slice 2
    source: abel
    traces:
      path: full_time_trajectories/scn2_full_data.csv
      sha256: e06c3dd5f159e1ca1e1bec8df6ba611279cabe756eafa2449d3429fdde2aa29d
    options: { interval: 1, split: [109, 252] }
    coupled: *slice
  scn4:
    title: SCN slice 4
    source: abel
    traces:
      path: full_time_trajectories/scn4_full_data.csv
      sha256: 68fc53111e2781dfbf0be3558d4b0af74f3e607dab59a769214d817dd533f9b3
    options: { interval: 1, split: [107, 240] }
    coupled: *slice

  # Cyanobacteria, each in a channel of its own, in constant light (LL) or a daily cycle (LD).
  WT_high_LL:
    title: Cyanobacteria, high LL
    source: eremina
    traces:
      path: data/datasets/WT_high_LL/WT-reporter_mother_mean_fluor.csv
      sha256: a689facb48394fb2c0f5e4d3a992c5f360d91ec6086db305ac6085cee1b91faf
    times:
      path: data/datasets/WT_high_LL/WT-reporter_time_adjusted.csv
      sha256: d392eba117cd9065f414ee698606e847dd4f70bb132936ade92dfab07f747eec
    options: { start: 0 }
    coupled: false
  wt_med_LL_rep1:
    title: Cyanobacteria, medium LL
    source: eremina
    traces:
      path: data/datasets/wt_med_LL_rep1/WT_reporter_mother_mean_fluor.csv
      sha256: b4bae7aa3e3703097738bbda7a6f4ab39b52d9d124fac788e8261ad904b20ed6
    times:
      path: data/datasets/wt_med_LL_rep1/WT_reporter_time_adjusted.csv
      sha256: 1c6fda40349dc1863ec1151f4bf101dcff03c185868423388bb33e1e67e2a51d
    options: { start: 0 }
    coupled: false
  WT_low_LL:
    title: Cyanobacteria, low LL
    source: eremina
    traces:
      path: data/datasets/WT_low_LL/WT-reporter_mother_mean_fluor.csv
      sha256: 303827e46e7c7c8510b2c78b449abb1b0d99885170e5778df82e514602d5f049
    times:
      path: data/datasets/WT_low_LL/WT-reporter_time_adjusted.csv
      sha256: 930288e2249124ced36371d0e8204be9a77af2a9459fab247f490947ee35f966
    options: { start: 0 }
    coupled: false
  del_ldpA_med_LL-2:
    title: Cyanobacteria, ΔldpA, LL
    source: eremina
    traces:
      path: data/datasets/not_plotted/del_ldpA_med_LL-2/del_ldpA_mother_mean_fluor.csv
      sha256: 9197095138be4ed3c1d0c1842eadc7716f915b42bfc58acafd92c898a17d6487
    times:
      path: data/datasets/not_plotted/del_ldpA_med_LL-2/del_ldpA_time_adjusted.csv
      sha256: 8c9580b42175e97e6812cd0734830e1c91ec3f04a6c3454fa72ea204607f4e20
    options: { start: 0 }
    coupled: false
  KaiC-R215C_med_LL:
    title: Cyanobacteria, KaiC-R215C, LL
    source: eremina
    traces:
      path: data/datasets/KaiC-R215C_med_LL/KaiC-R215C_mother_mean_fluor.csv
      sha256: 2becd8fa8f560071663ce942d0bd4f137215cfcf8fd9e5da1cfb21df079e3d66
    times:
      path: data/datasets/KaiC-R215C_med_LL/KaiC-R215C_time_adjusted.csv
      sha256: 2882adbcd5da9caab0b471788f1f83af3ca9644c61a690369f77c1df1c0248a5
    options: { start: 0 }
    coupled: false
  WT_med_LD:
    title: Cyanobacteria, medium LD
    source: eremina
    traces:
      path: data/datasets/WT_med_LD/WT_mother_mean_fluor.csv
      sha256: 6bfe47f16a4e508a521fbbd6d32f9f650116eae7cfa9c1c480531c6e3740c596
    times:
      path: data/datasets/WT_med_LD/WT_time_adjusted.csv
      sha256: efe150e9dbca987cccc2f5565e730d0bda128ac06f2da50dc233b38db5424e28
    options: { start: 0, drive: 24 }
    coupled: false
  WT_low_LD:
    title: Cyanobacteria, low LD
    source: eremina
    traces:
      path: data/datasets/WT_low_LD/WT-reporter_mother_mean_fluor.csv
      sha256: d14bcb1d28fd6a8c801429c56063db1c2316a11f3b378644197d9f4a4e5ef880
    times:
      path: data/datasets/WT_low_LD/WT-reporter_time_adjusted.csv
      sha256: 03813cb87eb87a9f039877f2bf2bae1c50122ee19102e1dd461ff04966203442
    options: { start: 0, drive: 24 }
    coupled: false

  # Series that cannot reach each other.
  flies:
    title: 32 flies, each in a tube
    source: zeitgebr
    traces:
      path: raw_data/dams_sample.txt
      sha256: 3b7610e54399fda13454af06f88c4676bfff44a177771f7d8c077bf511fb0ee1
    coupled: false
  plate:
    title: 384 wells of a plate
    source: per2py
    traces:
      path: _templates/analysis_output__/384_signal.csv
      sha256: 5fa5fcc0a846bfb60bd923cb58248bc55ed319ac55fce569fabe6552dcac6128
    coupled: false
