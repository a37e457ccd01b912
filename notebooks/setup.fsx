// Loads the build that ./emglab makes. If a file is not found, run ./emglab notebooks install first.
#I "../.build/bin/EmgLab.Cli/release"
#r "EmgLab.Core.dll"
#r "EmgLab.Networks.dll"
#r "EmgLab.Papers.dll"
#r "EmgLab.Figures.dll"
#r "EmgLab.Notebooks.dll"
#r "TorchSharp.dll"
#r "Deedle.dll"
#r "Plotly.NET.dll"

EmgLab.Notebooks.Notebook.Start()
