using System.IO.Compression;

namespace EmgLab.Tests;

/// <summary>What every reader must do, on the files that fixtures/make_readers.py wrote.</summary>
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
                .Where(path => RecordingReader.Reads(SourceFile.OnDisk(path)))
                .Select(path => Path.GetFileName(path)),
        ];

    [Theory, MemberData(nameof(Files))]
    public void Reads_the_same_microvolts_from_disk_and_from_a_zip(string name)
    {
        Copy(name, "nested/deep");
        ZipFile.CreateFromDirectory(In("nested"), In("all.zip"));
        var statesAll = name.Split('-')[0] is "wfdb" or "edf" or "mat" || name.Contains("timed");
        foreach (
            var cohort in new[] { Fixture($"readers/{name}"), In("all.zip") }.Select(path =>
                Cohort.Open(path, statesAll ? null : Flags)
            )
        )
        {
            Assert.Equal(name is "npy-vector.npy" or "text-row.asc" or "text-column.txt" ? 1 : 2, cohort.Count);
            foreach (var (channel, recording) in cohort.Index())
            {
                Assert.Equal(
                    (Path.GetFileNameWithoutExtension(name), 4000, 0),
                    (recording.Name, recording.SamplingRateHz, recording.InvalidSamples)
                );
                Assert.Empty(recording.Defects);
                Close(
                    Expected
                        .Take(name.StartsWith("edf", StringComparison.Ordinal) ? 600 : 601)
                        .Select(row => row[channel]),
                    recording.Samples
                );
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
        Fuzz(In(name), File.ReadAllBytes(In(name)), () =>
            RecordingReader.Read(SourceFile.OnDisk(In(name)), Flags, _ => { })
        );
    }

    [Theory, InlineData("sheet.csv"), InlineData("sheet.xlsx"), InlineData("all.zip")]
    public void Damaged_sheets_and_archives_give_our_own_error(string name)
    {
        Copy("wfdb-16.hea", "data");
        Write("sheet.csv", "file,subject,diagnosis,rate,unit\n\"data/wfdb-16.hea\",a,als,4000,mV\n");
        File.Copy(Fixture("sheet.xlsx"), In("sheet.xlsx"));
        ZipFile.CreateFromDirectory(In("data"), In("all.zip"));
        Fuzz(In(name), File.ReadAllBytes(In(name)), () => new Listener().While(() => Cohort.Open(In(name))));
    }

    private static void Fuzz(string path, byte[] sound, Func<IEnumerable<Recording>> read)
    {
        var (random, refused) = (new Random(sound.Length), 0);
        byte[][] lies =
        [
            [255, 255, 255, 127],
            [0, 0, 0, 0],
            [255, 255, 255, 255],
            "99999999"u8.ToArray(),
            "-1"u8.ToArray(),
            "1e308"u8.ToArray(),
            "\n"u8.ToArray(),
            "\""u8.ToArray(),
        ];
        for (var round = 0; round < 200; round++)
        {
            var bytes = round % 8 == 0 ? sound[..random.Next(sound.Length)] : [.. sound];
            for (var change = 0; change <= round % 3 && bytes.Length > 8; change++)
            {
                var patch = random.Next(2) == 0 ? [(byte)random.Next(256)] : lies[random.Next(lies.Length)];
                patch.CopyTo(bytes, random.Next(Math.Min(bytes.Length - 8, 16 << random.Next(10))));
            }
            File.WriteAllBytes(path, bytes);
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                foreach (var r in read())
                    Assert.True(
                        r.Samples.ToArray().All(float.IsFinite) && r.SamplingRateHz > 0 && r.Warnings is not null
                    );
            }
            catch (InputException error)
            {
                Assert.Contains(Path.GetFileNameWithoutExtension(path), error.Message);
                refused++;
            }
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        }
        Assert.NotEqual(0, refused);
    }

    private void Copy(string name, string folder)
    {
        foreach (var path in Directory.GetFiles(Fixture("readers"), Path.GetFileNameWithoutExtension(name) + ".*"))
            Write($"{folder}/{Path.GetFileName(path)}", File.ReadAllBytes(path));
    }
}
