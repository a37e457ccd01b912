using System.IO.Compression;

namespace EmgLab.Tests;

/// <summary>What every reader and dialect must do, on the files that fixtures/make_readers.py wrote.</summary>
public class ConformanceTests : Workspace
{
    private static readonly ReadOptions Flags = new() { RateHz = 4000, Unit = "uV" };

    private static readonly double[][] Expected =
    [
        .. File.ReadLines(Fixture("readers/expected.values")).Select(line => Array.ConvertAll(line.Split(' '), Number)),
    ];

    public static TheoryData<string> Files =>
        [
            .. Directory
                .GetFiles(Fixture("readers"))
                .Where(path => FileFormats.Reads(SourceFile.OnDisk(path).Unwrapped()))
                .Select(path => Path.GetFileName(path)),
        ];

    [Theory, MemberData(nameof(Files))]
    public void Reads_the_same_microvolts_from_disk_and_from_a_zip(string name)
    {
        Copy(name, "nested/deep");
        ZipFile.CreateFromDirectory(In("nested"), In("all.zip"));
        var format = name.Split('-')[0];
        var statesAll = format is "wfdb" or "edf" or "mat" or "npz" || name.Contains("timed");
        var channels = name is "npy-vector.npy" or "text-row.asc" or "text-column.txt" ? 1 : 2;
        // EDF holds whole records only.
        var rows = format == "edf" ? Expected[..600] : Expected;

        foreach (var path in new[] { Fixture($"readers/{name}"), In("all.zip") })
        {
            var cohort = new Listener().While(() => Cohort.Open(path, statesAll ? null : Flags));
            Assert.Equal(channels, cohort.Count);
            foreach (var (channel, recording) in cohort.Index())
            {
                Assert.Equal(StemOf(name), recording.Name);
                Assert.Equal(4000, recording.SamplingRateHz);
                Assert.Equal(0, recording.InvalidSamples);
                Assert.DoesNotContain(recording.Warnings, warning => !warning.Contains("no calibration"));
                Close(rows.Select(row => row[channel]), recording.Samples);
            }
        }
    }

    [Theory, MemberData(nameof(Files))]
    public void Names_an_empty_file_and_a_missing_channel(string name)
    {
        Refused(() => Cohort.Open(Fixture($"readers/{name}"), Flags with { Channel = "9" }), name, "no channel");
        Refused(() => Cohort.Open(Write(name, []), Flags), name);
    }

    [Theory, MemberData(nameof(Files))]
    public void Damage_gives_our_own_error_and_no_large_allocation(string name)
    {
        Copy(name, ".");
        Fuzzing.Run(In(name), File.ReadAllBytes(In(name)), () => Read(name));
    }

    [Theory, InlineData("sheet.csv"), InlineData("sheet.xlsx"), InlineData("all.zip")]
    public void Damaged_sheets_and_archives_give_our_own_error(string name)
    {
        Copy("wfdb-16.hea", "data");
        Write("sheet.csv", "file,subject,diagnosis,rate,unit\n\"data/wfdb-16.hea\",a,als,4000,mV\n");
        File.Copy(Fixture("sheet.xlsx"), In("sheet.xlsx"));
        ZipFile.CreateFromDirectory(In("data"), In("all.zip"));
        Fuzzing.Run(In(name), File.ReadAllBytes(In(name)), () => new Listener().While(() => Cohort.Open(In(name))));
    }

    private static string StemOf(string name) => name.Split('.')[0];

    private List<Recording> Read(string name) => RecordingReader.Read(SourceFile.OnDisk(In(name)), Flags, _ => { });

    private void Copy(string name, string folder)
    {
        foreach (var path in Directory.GetFiles(Fixture("readers"), StemOf(name) + ".*"))
        {
            Write($"{folder}/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }
    }
}
