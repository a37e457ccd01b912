namespace EmgLab;

/// <summary>Fills the cells that people leave empty under a value that repeats.</summary>
/// <remarks>An empty cell may also mean "unknown", so only a column written in that way throughout is filled.</remarks>
internal static class Dittos
{
    public static void Fill(IReadOnlyList<SheetEntry> entries)
    {
        var carriesSubjects = IsWrittenOnce(entries, Role.Subject);
        var carriesDiagnoses = IsWrittenOnce(entries, Role.Diagnosis) && AlwaysHeadsABlank(entries, Role.Diagnosis);
        foreach (var (above, entry) in entries.Zip(entries.Skip(1)))
        {
            foreach (var role in Enum.GetValues<Role>().Where(entry.IsDitto))
            {
                Carry(above, entry, role);
            }

            var hasOtherDiagnosis = entry[Role.Diagnosis] is not null && !Repeats(above, entry, Role.Diagnosis);
            if (carriesSubjects && entry.IsBlank(Role.Subject) && !hasOtherDiagnosis)
            {
                Carry(above, entry, Role.Subject);
            }
            var isSamePerson = Repeats(above, entry, Role.Subject);
            if (entry.IsBlank(Role.Diagnosis) && (isSamePerson || carriesDiagnoses))
            {
                Carry(above, entry, Role.Diagnosis);
            }
            if (entry.IsBlank(Role.Age) && isSamePerson)
            {
                Carry(above, entry, Role.Age);
            }
        }
    }

    /// <summary>Whether no value is written out again in the very next row.</summary>
    private static bool IsWrittenOnce(IReadOnlyList<SheetEntry> entries, Role role) =>
        !entries.Zip(entries.Skip(1), (above, entry) => Repeats(above, entry, role)).Contains(true);

    /// <summary>Whether there are several values, each with an empty cell under it, as in a list by groups.</summary>
    private static bool AlwaysHeadsABlank(IReadOnlyList<SheetEntry> entries, Role role)
    {
        var written = Enumerable.Range(0, entries.Count).Where(i => entries[i][role] is not null).ToList();
        var values = written.Select(i => entries[i][role]).Distinct(StringComparer.OrdinalIgnoreCase);
        var eachOnce = values.Count() == written.Count;
        return written.Count > 1 && eachOnce && written.TrueForAll(HasBlankBelow);

        bool HasBlankBelow(int i) => i + 1 < entries.Count && entries[i + 1].IsBlank(role);
    }

    private static bool Repeats(SheetEntry above, SheetEntry entry, Role role) =>
        entry[role] is { } value && value.Equals(above[role], StringComparison.OrdinalIgnoreCase);

    private static void Carry(SheetEntry above, SheetEntry entry, Role role)
    {
        if (above[role] is { } value)
        {
            entry.Values[role] = new(value, $"the {role.Lower()} is taken from the row above");
        }
    }
}
