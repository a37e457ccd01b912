using System.IO.Compression;
using System.Text.Json.Nodes;

namespace EmgLab.Tests;

/// <summary>Each runs in a new process, where nothing that an earlier reader set up can help.</summary>
public class InspectTests : Workspace
{
    [Theory]
    [InlineData("wfdb-212.hea", "WFDB")]
    [InlineData("edf-plus-uncounted.edf", "EDF")]
    [InlineData("edf-biosemi.bdf", "BDF")]
    [InlineData("wav-int16.wav", "WAV")]
    [InlineData("mat-v7-struct.mat", "MAT")]
    [InlineData("mat-v73.mat", "MAT v7.3")]
    [InlineData("mat-labchart-v4.mat", "LabChart MAT")]
    [InlineData("npy-rows.npy", "NumPy")]
    [InlineData("npz-stored.npz", "NumPy archive")]
    public void Each_binary_format_is_read_first_thing(string file, string dialect)
    {
        var rows = Inspect(Fixture($"readers/{file}"), "--rate", "4000", "--unit", "uV");
        Assert.Equal([dialect, dialect], rows.Select(row => (string?)row!["dialect"]));
        Assert.Equal(64.98, (double)rows[0]!["rmsMicrovolts"]!, tolerance: 0.02);
    }

    [Theory, InlineData("xlsx-plain"), InlineData("sheet-group")]
    public void A_zip_archive_with_its_sheet_is_read_first_thing(string folder)
    {
        ZipFile.CreateFromDirectory(Fixture($"inputs/{folder}"), In("study.zip"));
        Assert.Equal(["P1", "P1", "P2", "P2"], Inspect("study.zip").Select(row => (string?)row!["subject"]));
    }

    [Fact]
    public void It_prints_the_promised_fields_for_each_channel()
    {
        HashSet<string> promised =
        [
            "name",
            "subject",
            "diagnosis",
            "muscle",
            "samplingRateHz",
            "samples",
            "invalidSamples",
            "rmsMicrovolts",
            "warnings",
        ];
        var rows = Inspect(Fixture("readers/wfdb-212.hea"));
        Assert.Equal(["emg0", "emg1"], rows.Select(row => (string)row!["channel"]!));
        Assert.Subset(rows[0]!.AsObject().Select(field => field.Key).ToHashSet(), promised);
        Assert.Equal(601, (int)rows[0]!["samples"]!);
    }

    [Fact]
    public void It_says_what_it_understood()
    {
        var path = Fixture("readers/mat-biopac.mat");
        var row = Inspect(path)[0]!;
        Assert.Equal("EMG 1", (string?)row["channel"]);
        Assert.Equal("the variable 'isi'", (string?)row["rateSource"]);
        Assert.Equal("mV", (string?)row["unit"]);
        Assert.Equal("the variable 'units'", (string?)row["unitSource"]);
        Assert.Contains("Pressure", (string?)Assert.Single(row["leftOut"]!.AsArray()));

        var text = Run("inspect", path);
        string[] lines = ["read as +BIOPAC MAT", "channel +EMG 1", "rate +from .*isi", "left out +channel Pressure"];
        Assert.All(lines, line => Assert.Matches(line, text));
    }

    [Fact]
    public void It_draws_each_channel_and_refuses_an_unknown_kind_of_figure()
    {
        var path = Fixture("readers/mat-spike2.mat");
        Run("inspect", path, "--plot", "figures/traces.html");
        var page = File.ReadAllText(In("figures/traces.html"));
        Assert.Contains("mat-spike2:TA, 4000 Hz", page);
        Assert.Contains("mat-spike2:GM, 4000 Hz", page);
        Assert.Equal(2, Try("inspect", path, "--plot", "traces.doc").Exit);
    }

    private JsonArray Inspect(params string[] arguments) =>
        JsonNode.Parse(Run(["inspect", "--json", .. arguments]))!.AsArray();
}
