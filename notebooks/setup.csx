// Loads the build that ./emglab makes. If a file is not found, run ./emglab notebooks install first.
#r "../.build/bin/EmgLab.Cli/release/EmgLab.Core.dll"
#r "../.build/bin/EmgLab.Cli/release/EmgLab.Networks.dll"
#r "../.build/bin/EmgLab.Cli/release/EmgLab.Papers.dll"
#r "../.build/bin/EmgLab.Cli/release/EmgLab.Figures.dll"
#r "../.build/bin/EmgLab.Cli/release/EmgLab.Notebooks.dll"
#r "../.build/bin/EmgLab.Cli/release/TorchSharp.dll"
#r "../.build/bin/EmgLab.Cli/release/Deedle.dll"
#r "../.build/bin/EmgLab.Cli/release/Plotly.NET.dll"

using EmgLab;
using EmgLab.Figures;
using EmgLab.Networks;
using EmgLab.Notebooks;
using EmgLab.Papers;

Notebook.Start();
