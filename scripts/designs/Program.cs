if (args is not [var data, var results, var checkpoints])
{
    Console.Error.WriteLine("Give three folders: the recordings, the results and the checkpoints.");
    return 2;
}

var study = new DesignComparison().Run(Cohort.Open(data), new() { Checkpoints = checkpoints });
study.Save(results, archive: true);
foreach (var row in study.Tables[0].Rows)
{
    Console.WriteLine(string.Join('\t', row));
}
return 0;
