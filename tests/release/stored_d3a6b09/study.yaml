name: stored
recordings: sheet.csv
plot: {dpi: 40}
