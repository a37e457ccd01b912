using System.IO.Compression;
using System.Text;

namespace EmgLab.Tests;

public class CohortTests : Workspace
{
    private const string Clean =
        "file,subject,diagnosis,rate,unit\na/one.txt,Müller,normal,4000.5,uV\na/two.txt,7,als,4000,mV\n";
    private static readonly ReadOptions Flags = new() { RateHz = 1000, Unit = "uV" };

    public CohortTests()
    {
        Write("a/one.txt", "1\n2\n3\n");
        Write("a/two.txt", "4\n5\n6\n");
    }

    [Theory]
    [
        InlineData("utf-8", Clean),
        InlineData("utf-8", "\uFEFF" + Clean),
        InlineData("utf-16", "\uFEFF" + Clean),
        InlineData("utf-16BE", Clean),
        InlineData("latin1", Clean),
        InlineData("xlsx", "")
    ]
    [InlineData(
        "latin1",
        "Study 2024;;\r\n\r\nFILE;Subject;Diagnosis;Rate (Hz);Unit\r\nA\\One.TXT;Müller;Healthy;4000,5;µV\r\n;;;;\r\na\\two.txt; 7 ;ALS;4 kHz;MV\r\n"
    )]
    [InlineData(
        "utf-8",
        "unit\tclass\tpatient\tpath\tfs\ruV\tControl\t\"Müller\"\t./a/one.txt\t4000.5\rmV\tals\t7\ta/two.txt\t4000"
    )]
    public void A_sheet_as_people_save_it_gives_the_clean_result(string encoding, string text)
    {
        var sheet =
            encoding == "xlsx"
                ? Write("sheet.xlsx", File.ReadAllBytes(Fixture("sheet.xlsx")))
                : Write("sheet.csv", Encoding.GetEncoding(encoding).GetBytes(text));
        foreach (var cohort in new[] { sheet, Folder }.Select(path => new Listener().While(() => Cohort.Open(path))))
            Assert.Equal(
                [("Müller", "normal", 4000.5, 1f), ("7", "als", 4000, 4000)],
                cohort.Select(r => (r.Subject!, r.Diagnosis!.Name, r.SamplingRateHz, r.Samples[0]))
            );
    }

    [Fact]
    public void Reports_two_diagnoses_a_duplicate_signal_and_a_missing_file()
    {
        Write("a/copy.txt", "1\n2\n3\n");
        var sheet = Write(
            "s.csv",
            "file,subject,diagnosis,site\na/one.txt,p,SMA,x\na/two.txt,p,normal,x\na/copy.txt,q,sma,y\na/gone.txt,r,sma,y\n"
        );
        var cohort = new Listener().While(() => Cohort.Open(sheet, Flags));
        Assert.Equal(["normal", "sma"], cohort.Classes.Select(label => label.Name));
        Assert.Equal("y", cohort[2].Details["site"]);
        Assert.Collection(
            cohort.Problems,
            p => Assert.Contains("line 5: a/gone.txt is missing", p),
            p => Assert.Contains("p has more than one diagnosis", p),
            p => Assert.Contains("one, copy", p)
        );
    }

    [Fact]
    public void Folders_name_class_and_subject_and_mixed_rates_are_resampled()
    {
        Write("study", new Cohort([.. Noise(1, 1).Take(2), Noise(1, 1, rateHz: 400, length: 1200)[2]]));
        var cohort = Cohort.Open(In("study"));
        Assert.Equal(
            ["als als0", "myopathy myopathy0", "normal normal0"],
            cohort.Select(r => $"{r.Diagnosis} {r.Subject}")
        );
        Assert.Equal(Enumerable.Repeat(200, 9), new Listener().While(() => cohort.Windows(1)).Select(w => w.Length));
    }

    [Fact]
    public void Mendeley_names_give_subject_class_and_muscle_and_the_assumed_rate_is_said()
    {
        var cohort = new Listener().While(() => Cohort.Open(Write("EMG _252 _6_ LD_Neu.asc", "1.5 2 3 ")));
        Assert.Equal(
            ("Neu06", Diagnosis.Neuropathy, "deltoid", 32_768),
            (cohort[0].Subject, cohort[0].Diagnosis, cohort[0].Muscle, cohort[0].SamplingRateHz)
        );
        Assert.Contains("32768 Hz", Assert.Single(cohort.Problems));
    }

    [Theory]
    [
        InlineData("1\n2\n", "--rate HZ and --unit"),
        InlineData("0 1\n0.001 2\n", "--unit"),
        InlineData("1\n2\nx3\n", "line 3"),
        InlineData("t (s),v (mV)\n0,1\n0.001,1\n0.002,1\n0.009,2\n", "evenly")
    ]
    [InlineData("t (s),v (mV)\n#VALUE!,1\n0.001,1\n0.002,1\n", "line 2")]
    public void A_text_signal_is_never_guessed_at(string text, string cause) =>
        Refused(() => Cohort.Open(Write("signal.txt", text)), "signal.txt", cause);

    [
        Theory,
        InlineData("0,000;1,5\n0,001;NaN\n0,002;3,5"),
        InlineData("\uFEFFtime (ms)\tEMG [uV]\r\n0\t1.5\r\n1\t\r\n2\t3.5\r\n")
    ]
    [InlineData("Time,EMG\nms,mV\n0,0.0015\n1,NaN\n2,0.0035\n")]
    public void A_text_signal_may_have_decimal_commas_headings_and_gaps(string text)
    {
        var recording = Cohort.Open(Write("signal.txt", text), new() { Unit = "uV" })[0];
        Assert.Equal((1000, 1), (recording.SamplingRateHz, recording.InvalidSamples));
        Assert.Equal([1.5f, 2.5f, 3.5f], recording.Samples.ToArray());
    }

    [Fact]
    public void An_edf_channel_has_its_own_fractional_rate()
    {
        var bytes = File.ReadAllBytes(Fixture("readers/edf-plain.edf"));
        "0.32    "u8.CopyTo(bytes.AsSpan(244));
        "300     100     "u8.CopyTo(bytes.AsSpan(256 + 2 * 216));
        Assert.Equal(
            [(937.5, 900), (312.5, 300)],
            Cohort.Open(Write("two.edf", bytes)).Select(r => (r.SamplingRateHz, r.Length))
        );
    }

    [Fact]
    public void An_archive_is_never_unpacked_and_a_bomb_is_refused()
    {
        void Pack(string archive, string name, byte[] bytes)
        {
            using var zip = ZipFile.Open(In(archive), ZipArchiveMode.Create);
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(bytes);
        }
        Pack("a/escape.zip", "../outside.txt", "1\n2\n"u8.ToArray());
        Pack("bomb.zip", "zeros.txt", new byte[70 << 20]);
        Assert.Equal(2, Cohort.Open(In("a/escape.zip"), Flags)[0].Length);
        Assert.Empty(Directory.GetFiles(Folder, "outside*", SearchOption.AllDirectories));
        Refused(() => Cohort.Open(In("bomb.zip"), Flags), "bomb.zip", "limit");
    }

    [Fact]
    public void Quality_checks_find_planted_defects_and_none_in_a_clean_signal()
    {
        var (clean, random) = (Cohort.Simulate(1, 1)[0], new Random(0));
        IEnumerable<string> Defects(Func<float, int, float> change) =>
            new Recording("r", [.. clean.Samples.ToArray().Select(change)], clean.SamplingRateHz).Defects.Select(d =>
                d.Split(' ')[0]
            );
        Assert.Empty(Defects((v, _) => v));
        Assert.Equal(["flat"], Defects((v, i) => i > 50_000 ? 0 : v));
        Assert.Equal(["clipped"], Defects((v, _) => Math.Clamp(v, -60, 60)));
        Assert.Equal(["invalid"], Defects((v, i) => i == 9 ? float.NaN : v));
        Assert.Equal(["corrupt"], Defects((v, i) => i > 88_000 ? 5000 * random.NextSingle() - 2500 : v));
    }

    [Fact]
    public void The_simulator_is_seeded_and_orders_the_classes_by_amplitude()
    {
        Assert.Equal(Cohort.Simulate(2, 1, 1).Digest(), Cohort.Simulate(2, 1, 1).Digest());
        Assert.NotEqual(Cohort.Simulate(2, 1, 1).Digest(), Cohort.Simulate(2, 1, 1, seed: 1).Digest());
        var byClass = Cohort
            .Simulate(12, 1, 1)
            .GroupBy(r => r.Diagnosis!.Name, r => r.RmsMicrovolts)
            .OrderBy(own => own.Median())
            .ToList();
        Assert.Equal(["myopathy", "normal", "als"], byClass.Select(own => own.Key));
        Assert.True(byClass[0].Max() > byClass[1].Min());
    }
}
