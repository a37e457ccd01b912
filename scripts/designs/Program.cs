if (
    args is not [var data, var results, var checkpoints, .. var choice]
    || choice is not ([] or ["yoo-norms"] or ["physiology", _])
)
{
    Console.Error.WriteLine("Give three folders: the recordings, the results and the checkpoints.");
    Console.Error.WriteLine("To run something else than the comparison of designs, add one of:");
    Console.Error.WriteLine("  yoo-norms");
    Console.Error.WriteLine("  physiology N2001   with Mendeley as the recordings");
    return 2;
}

Recipe recipe;
Cohort cohort;
if (choice is ["physiology", var other])
{
    var mendeley = Hospital.Open("Mendeley", data);
    var n2001 = Hospital.Open("N2001", other);
    Directory.CreateDirectory(checkpoints);
    recipe = new PhysiologyComparison(mendeley, n2001, checkpoints);
    cohort = new(mendeley.Cohort.Concat(n2001.Cohort));
}
else
{
    recipe = choice is [] ? new DesignComparison() : new YooNormCheck();
    cohort = Cohort.Open(data);
}
var study = recipe.Run(cohort, new() { Checkpoints = checkpoints });

// Each member's own answers would make the record four times as large.
var recorded = study.Results.Where(result => !result.Reading.EndsWith("-alone", StringComparison.Ordinal));
(study with { Results = [.. recorded] }).Save(results, archive: true);
foreach (var row in study.Tables.SelectMany(table => table.Rows))
{
    Console.WriteLine(string.Join('\t', row));
}
return 0;
