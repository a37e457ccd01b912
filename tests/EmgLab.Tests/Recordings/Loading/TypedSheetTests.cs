namespace EmgLab.Tests;

/// <summary>Cohort sheets as people type them. In the cases, a slash ends a row.</summary>
public class TypedSheetTests : ReadingWorkspace
{
    private const string Plain = "file,subject,diagnosis/";

    public TypedSheetTests() => WriteSignals("a.txt", "b.txt", "c.txt", "d.txt");

    [Theory]
    [InlineData("Datei;Proband;Diagnose", "'Proband' is taken as the subject")]
    [InlineData("Archivo;Paciente;Diagnóstico", "'Diagnóstico' is taken as the diagnosis")]
    [InlineData("EMG trace;Patient No.;Dx", "'Patient No.' is taken as the subject")]
    [InlineData("Recording;ID;Condition (clinical)", "'ID' is taken as the subject")]
    public void Other_words_for_the_headings_are_understood_and_said(string headings, string said)
    {
        Assert.Equal("P1 normal/P2 als", Labels($"{headings}/a.txt;P1;normal/b.txt;P2;als"));
        Assert.Contains(said, Said);
        Assert.Equal(["P1", "P2"], Open(Folder).Subjects);
    }

    [Fact]
    public void The_documented_headings_win_and_other_columns_stay_details()
    {
        var recording = OpenSheet("ID,file,Group,subject,diagnosis/9,a.txt,train,P1,als")[0];
        Assert.Equal(
            ["id 9", "group train", "subject P1", "diagnosis als"],
            recording.Details.Select(detail => $"{detail.Key} {detail.Value}")
        );
        Assert.Equal(Diagnosis.Als, recording.Diagnosis);
        Assert.Empty(Said);
    }

    [Fact]
    public void An_inferred_column_never_replaces_what_a_file_says()
    {
        WriteSignals("N2001A01BB01.txt");
        Assert.Equal("A01 als", Labels("file,subject,group/N2001A01BB01.txt,,train"));
        Assert.Contains("the file's own diagnosis is kept", Said);
    }

    [Theory]
    [InlineData(
        "a,P1,normal/b,,/c,P2,als/d,,",
        "P1 normal/P1 normal/P2 als/P2 als",
        "lines 3, 5: the subject is taken"
    )]
    [InlineData(
        "a,P1,normal/b,P2,/c,P3,als/d,P4,",
        "P1 normal/P2 normal/P3 als/P4 als",
        "lines 3, 5: the diagnosis is"
    )]
    [InlineData("a,P1,als/b,P1,/c,P2,", "P1 als/P1 als/P2 ", "line 4: no diagnosis")]
    [InlineData("a,P1,normal/b,P2,als/c,P3,", "P1 normal/P2 als/P3 ", "line 4: no diagnosis")]
    [InlineData("a,P1,normal/b,,als", "P1 normal/ als", "line 3: no subject")]
    [InlineData("a,P1,als/b,P1,als/c,,als", "P1 als/P1 als/ als", "line 4: no subject")]
    [InlineData("a,P1,als/b,?,als", "P1 als/ als", "line 3: no subject")]
    [InlineData("a,P1,als/b,ditto,〃", "P1 als/P1 als", "line 3: the subject is taken")]
    public void An_empty_cell_repeats_the_row_above_only_in_a_sheet_written_so(string rows, string labels, string said)
    {
        Assert.Equal(labels, Labels(Plain + rows));
        Assert.Contains(said, Said);
    }

    [Theory]
    [InlineData("007", "7", true)]
    [InlineData("P01", "p1", true)]
    [InlineData("Pat 3", "pat_03", true)]
    [InlineData("7", "7.0", true)]
    [InlineData("10", "1", false)]
    [InlineData("101", "11", false)]
    [InlineData("P1-1", "P11", false)]
    [InlineData("1.01", "1.1", false)]
    public void Spellings_of_one_subject_are_joined_and_said(string first, string second, bool isOnePerson)
    {
        var cohort = OpenSheet($"{Plain}a,{first},als/b,{second},als");
        Assert.Equal(isOnePerson ? [first] : [first, second], cohort.Subjects);
        Assert.Equal(isOnePerson, Said.Contains($"{first} and {second} are taken as one subject"));
    }

    [Fact]
    public void Like_spellings_with_two_diagnoses_stay_apart_and_are_said()
    {
        Assert.Equal("01 als/1 normal", Labels(Plain + "a,01,als/b,1,normal"));
        Assert.Contains("01 and 1 are spelt alike", Said);
    }

    [Theory]
    [InlineData("Age (years)", "31", 31)]
    [InlineData("Age [y]", "31,5", 31.5)]
    [InlineData("Age in years", "31", 31)]
    [InlineData("age_months", "18", 1.5)]
    [InlineData("Age", "31 y", 31)]
    [InlineData("Age", "３１", 31)]
    public void An_age_may_come_with_its_unit(string heading, string cell, double years) =>
        Assert.Equal(years, OpenSheet($"file;subject;diagnosis;{heading}/a;P1;als;{cell}")[0].Age);

    [Fact]
    public void A_name_that_fits_two_files_is_refused()
    {
        WriteSignals("a.csv");
        Refused(() => OpenSheet(Plain + "a,P1,als"), "line 2", "a.txt or a.csv");
    }

    [Fact]
    public void Headings_that_mean_nothing_known_are_named()
    {
        Assert.Equal("P1 ", Labels("file,subject,Verdict/a,P1,als"));
        Assert.Contains("no column has the heading diagnosis; if one of 'Verdict' is meant", Said);
        Refused(() => OpenSheet("Recording,Patient/gone,P1"), "sheet.csv", "headings file, subject and diagnosis");
    }

    private Cohort OpenSheet(string rows) => Open(Write("sheet.csv", rows.Replace('/', '\n')));

    private string Labels(string rows) => string.Join('/', OpenSheet(rows).Select(r => $"{r.Subject} {r.Diagnosis}"));
}
