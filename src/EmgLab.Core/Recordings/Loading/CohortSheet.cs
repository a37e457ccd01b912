using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>A table that lists recordings with their subject and diagnosis, as people save such tables.</summary>
internal sealed partial record CohortSheet(
    SourceFile File,
    IReadOnlyList<CohortSheet.Entry> Entries,
    IReadOnlyList<string> Notes
)
{
    private const int MostTitleRows = 50;

    /// <summary>One row: its non-empty cells by column name.</summary>
    public sealed record Entry(int Line, Dictionary<string, string> Cells)
    {
        public string? this[string column] => Cells.GetValueOrDefault(column);

        public ReadOptions Over(ReadOptions flags) =>
            new()
            {
                RateHz =
                    this["rate"] is { } rate ? Hertz(rate, 1)
                    : this["rate khz"] is { } kilohertz ? Hertz(kilohertz, 1000)
                    : flags.RateHz,
                Unit = this["unit"] ?? flags.Unit,
                Channel = this["channel"] ?? flags.Channel,
            };

        public Recording Describe(Recording recording) =>
            recording with
            {
                Subject = this["subject"] ?? recording.Subject,
                Diagnosis = this["diagnosis"] is { } label ? Diagnosis.Parse(label) : recording.Diagnosis,
                Muscle = this["muscle"]?.ToLowerInvariant() ?? recording.Muscle,
                Level = this["level"]?.ToLowerInvariant() ?? recording.Level,
                Age = TryNumber(this["age"]?.Replace(',', '.'), out var age) ? age : recording.Age,
                Details = Cells
                    .Where(cell => cell.Key != "file")
                    .UnionBy(recording.Details, cell => cell.Key)
                    .ToDictionary(),
            };
    }

    /// <summary>The sheet in a file, or null when no row of it has a file heading beside another that we know.</summary>
    public static CohortSheet? Read(SourceFile file) =>
        file.Guard(() =>
        {
            if (!SheetCells.MayHold(file))
                return null;
            foreach (var rows in SheetCells.Readings(file, out var legacy))
            {
                if (rows.Take(MostTitleRows).FirstOrDefault(IsHeading) is not { } heading)
                    continue;
                var columns = Array.ConvertAll(heading.Cells, Column);
                if (
                    columns
                        .Where(name => name.Length > 0)
                        .GroupBy(name => name)
                        .FirstOrDefault(same => same.Count() > 1) is
                    { } twice
                )
                    throw new InputException($"line {heading.Line}: two columns mean '{twice.Key}'; rename one");
                var entries = rows.Where(row =>
                        row.Line > heading.Line
                        && row.Cells.Any(cell => cell.Length > 0)
                        && !IsHeading(row)
                        && !IsComment(row)
                    )
                    .Select(row => ToEntry(row, columns))
                    .ToList();
                if (entries.Count == 0)
                    throw new InputException("the cohort sheet has headings and no rows");
                return new CohortSheet(
                    file,
                    entries,
                    legacy
                        ?
                        [
                            $"{file.Path} is not UTF-8 and was read as Windows-1252; if names look wrong, save it as CSV UTF-8.",
                        ]
                        : []
                );
            }
            return null;
        });

    private static bool IsHeading(SheetCells.Row row) =>
        row.Cells.Length <= Limits.Channels
        && row.Cells.Select(Column).ToList() is var names
        && names.Contains("file")
        && names.Exists(name => name is "subject" or "diagnosis" or "rate" or "unit");

    private static bool IsComment(SheetCells.Row row) => row.Cells[0].StartsWith("# ", StringComparison.Ordinal);

    private static Entry ToEntry(SheetCells.Row row, string[] columns)
    {
        if (row.BadQuotes)
            throw new InputException($"line {row.Line}: a quotation mark is not closed");
        if (row.Cells.Skip(columns.Length).Any(cell => cell.Length > 0))
            throw new InputException(
                $"line {row.Line} has more cells than there are headings; put quotation marks round a value that holds the delimiter"
            );
        return new(
            row.Line,
            columns.Zip(row.Cells).Where(cell => cell.First.Length > 0 && !IsEmpty(cell.Second)).ToDictionary()
        );
    }

    private static bool IsEmpty(string cell) =>
        cell.ToLowerInvariant() is "" or "-" or "?" or "na" or "n/a" or "#n/a" or "nan" or "null";

    private static string Column(string heading) =>
        NotLetters().Replace(heading.ToLowerInvariant(), "") switch
        {
            "file" or "filename" or "filepath" or "path" => "file",
            "subject" or "subjectid" or "patient" or "patientid" or "participant" or "participantid" => "subject",
            "diagnosis" or "class" or "label" => "diagnosis",
            "rate"
            or "ratehz"
            or "fs"
            or "fshz"
            or "samplingrate"
            or "samplingratehz"
            or "samplerate"
            or "sampleratehz" => "rate",
            "ratekhz" or "fskhz" or "samplingratekhz" => "rate khz",
            "unit" or "units" => "unit",
            _ => heading.ToLowerInvariant(),
        };

    private static double Hertz(string cell, double scale)
    {
        var match = Rate().Match(cell);
        var number = match
            .Groups[1]
            .Value.Replace(" ", "", StringComparison.Ordinal)
            .Replace("'", "", StringComparison.Ordinal)
            .Replace("\u202F", "", StringComparison.Ordinal);
        if (match.Groups[2].Success)
            scale = match.Groups[3].Success ? 1000 : 1;
        if (scale == 1 && ThreeDecimals().IsMatch(number))
            throw new InputException(
                $"the rate {Quote(cell)} could hold a decimal mark or a thousands separator; write it without grouping"
            );
        // With both marks present, the earlier one groups thousands.
        if (number.Contains(',') && number.Contains('.'))
            number = number.Replace(
                number.IndexOf(',') < number.IndexOf('.') ? "," : ".",
                "",
                StringComparison.Ordinal
            );
        return TryNumber(number.Replace(',', '.'), out var rate) && rate > 0
            ? rate * scale
            : throw new InputException($"{Quote(cell)} is not a sampling rate in Hz");
    }

    [GeneratedRegex("[^a-z0-9]")]
    private static partial Regex NotLetters();

    [GeneratedRegex(@"^([-+0-9.,'e \u202F]{1,40}?) ?((k)?Hz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex("^[0-9]{1,3}[.,][0-9]{3}$")]
    private static partial Regex ThreeDecimals();
}
