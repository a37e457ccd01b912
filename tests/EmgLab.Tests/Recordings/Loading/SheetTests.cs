using System.Text;

namespace EmgLab.Tests;

/// <summary>Cohort sheets as programs save them.</summary>
public class SheetTests : ReadingWorkspace
{
    private const string Clean =
        "file,subject,diagnosis,rate,unit\na/one.txt,Müller,normal,4000.5,uV\na/two.txt,7,als,4000,mV\n";

    private const string German =
        "Study 2024;;\r\n\r\nFILE;Subject;Diagnosis;Rate (Hz);Unit\r\nA\\One.TXT;Müller;Healthy;4000,5;µV\r\n"
        + ";;;;\r\na\\two.txt; 7 ;ALS;4 kHz;MV\r\n";

    private const string Reordered =
        "unit\tclass\tpatient\tpath\tfs\ruV\tControl\t\"Müller\"\t./a/one.txt\t4000.5\rmV\tals\t7\ta/two.txt\t4000";

    private static readonly ReadOptions Flags = new() { RateHz = 1000, Unit = "uV" };

    public SheetTests()
    {
        Write("a/one.txt", "1\n2\n3\n");
        Write("a/two.txt", "4\n5\n6\n");
    }

    [Theory]
    [InlineData("utf-8", Clean)]
    [InlineData("utf-8", "\uFEFF" + Clean)]
    [InlineData("utf-16", "\uFEFF" + Clean)]
    [InlineData("utf-16BE", Clean)]
    [InlineData("latin1", Clean)]
    [InlineData("xlsx", "")]
    [InlineData("latin1", German)]
    [InlineData("utf-8", Reordered)]
    public void A_sheet_as_people_save_it_gives_the_clean_result(string encoding, string text)
    {
        var sheet =
            encoding == "xlsx"
                ? Write("sheet.xlsx", File.ReadAllBytes(Fixture("sheet.xlsx")))
                : Write("sheet.csv", Encoding.GetEncoding(encoding).GetBytes(text));
        foreach (var path in new[] { sheet, Folder })
        {
            Assert.Equal(
                [("Müller", "normal", 4000.5, 1f), ("7", "als", 4000, 4000)],
                Open(path).Select(r => (r.Subject!, r.Diagnosis!.Name, r.SamplingRateHz, r.Samples[0]))
            );
        }
    }

    [Fact]
    public void Reports_two_diagnoses_a_duplicate_signal_and_a_missing_file()
    {
        Write("a/copy.txt", "1\n2\n3\n");
        var sheet = Write(
            "s.csv",
            "file,subject,diagnosis,site\na/one.txt,p,SMA,x\na/two.txt,p,normal,x\n"
                + "a/copy.txt,q,sma,y\na/gone.txt,r,sma,y\n"
        );
        var cohort = Open(sheet, Flags);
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
    public void A_sheet_in_an_archive_finds_its_files_and_names_the_others()
    {
        var signal = "10\n20\n"u8.ToArray();
        var archive = Packing.Zip(
            ("lists/s.csv", "file,subject,diagnosis\n../raw/A,p,als\n"u8.ToArray()),
            ("raw/a.txt.gz", Packing.Gzip(signal)),
            ("raw/b.txt", signal),
            ("raw/scan.png", signal)
        );
        var cohort = Open(Write("all.zip", archive), Flags);
        Assert.Equal("p", Assert.Single(cohort).Subject);
        Assert.Equal("Not listed in s.csv, so not read: raw/b.txt, raw/scan.png.", Assert.Single(cohort.Problems));
    }
}
