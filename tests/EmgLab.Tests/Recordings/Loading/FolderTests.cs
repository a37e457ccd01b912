namespace EmgLab.Tests;

public class FolderTests : ReadingWorkspace
{
    [Fact]
    public void Folders_name_class_and_subject_and_mixed_rates_are_resampled()
    {
        Write("study", new Cohort([.. Noise(1, 1).Take(2), Noise(1, 1, rateHz: 400, length: 1200)[2]]));
        var cohort = Open(In("study"));
        Assert.Equal(
            ["als als0", "myopathy myopathy0", "normal normal0"],
            cohort.Select(r => $"{r.Diagnosis} {r.Subject}")
        );
        Assert.Empty(Said);
        Assert.Equal(Enumerable.Repeat(200, 9), Listener.While(() => cohort.Windows(1)).Select(w => w.Length));
    }

    [Fact]
    public void Every_file_is_read_or_named()
    {
        WriteSignals("als/p1/a.txt");
        string[] others = ["README.md", "notes.xlsx", "als/p1/b.smr", "als/c.dat", "als/d.txt.gz", "e.zip", "f.mat"];
        foreach (var name in others)
        {
            Write(name, "not what its name says");
        }
        Write("visits.csv", "file,patient\nreferral.pdf,p1\n");
        var cohort = Open(Folder);
        Assert.Equal("p1", Assert.Single(cohort).Subject);
        Assert.All(others.Append("visits.csv"), name => Assert.Contains(cohort.Problems, p => p.Contains(name)));
    }

    [Theory]
    [InlineData("als/Biceps/a.txt normal/left_deltoid/b.txt", " ", "muscles, not as subjects: Biceps, left_deltoid")]
    [InlineData("als/TA/p1/a.txt normal/FDI/p2/b.txt", "p1 p2", "muscles, not as subjects: TA, FDI")]
    [InlineData("als/left/p1/a.txt als/right/p1/b.txt", "p1 p1", "no subjects: left, right")]
    [InlineData("als/visit 1/a.txt als/visit 2/b.txt", " ", "have no subject")]
    [InlineData("als/P01/a.txt als/p1/b.txt", "P01 P01", "P01 and p1 are taken as one subject")]
    [InlineData("als/01/a.txt normal/1/b.txt", "01 1", "taken as different people")]
    [InlineData("als/1/a.txt normal/1/b.txt", "als/1 normal/1", "taken as different people")]
    [InlineData("north/als/1/a.txt south/als/1/b.txt", "1 1", "taken as one person: 1")]
    [InlineData("biceps/p1/a.txt deltoid/p2/b.txt", "p1 p2", "names of muscles")]
    public void Doubt_about_who_is_who_is_said(string files, string subjects, string doubt)
    {
        WriteSignals(files.Replace(".txt ", ".txt|").Split('|'));
        Assert.Equal(subjects, string.Join(' ', Open(Folder).Select(r => r.Subject)));
        Assert.Contains(doubt, Said);
    }

    [Fact]
    public void A_muscle_folder_gives_the_muscle_but_initials_stay_a_subject()
    {
        WriteSignals("one/als/Biceps/p1/a.txt", "two/als/TA/a.txt", "two/als/JK/b.txt");
        Assert.Equal("biceps", Open(In("one"))[0].Muscle);
        Assert.Equal(["JK", "TA"], Open(In("two")).Subjects);
    }
}
