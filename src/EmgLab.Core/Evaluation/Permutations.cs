namespace EmgLab;

/// <summary>Controls that shuffle diagnoses between subjects.</summary>
public static class Permutations
{
    private const int Shuffles = 2000;

    // A shuffle that only reorders the sums must count as reaching the observed value.
    private const double Rounding = 1e-9;

    /// <summary>
    /// A cohort in which disease says nothing about the label. Class sizes stay, and the subjects of each true class
    /// are dealt evenly over the false ones.
    /// </summary>
    public static Cohort OfDiagnoses(Cohort cohort, int seed = 0)
    {
        var random = Seeds.Stream(seed, "shuffled diagnoses");
        var classes = cohort
            .DistinctBy(r => r.Person)
            .GroupBy(r => r.Diagnosis)
            .Select(subjects => subjects.Shuffled(random))
            .ToList();
        var people = classes.SelectMany(subjects => subjects).Select(r => r.Person);
        var given = people.Zip(Interleaved(classes)).ToDictionary();
        return cohort.Relabel(r => r with { Diagnosis = given[r.Person] });
    }

    /// <summary>
    /// The p-value for classes that differ in their mean row: how often 2,000 shuffles of the labels set the means of
    /// the standardised rows as far apart. Give one row for each subject.
    /// </summary>
    /// <exception cref="InputException">There are no rows, or not one label for each.</exception>
    public static double TestMeans(double[][] rows, int[] labels, int seed = 0)
    {
        if (rows.Length == 0 || rows.Length != labels.Length)
        {
            throw new InputException("A permutation test needs rows, and one label for each.");
        }
        var scaled = Array.ConvertAll(rows, Scaler.Standard(rows).Apply);
        var random = Seeds.Stream(seed, "confound");
        var observed = SpreadOfMeans(scaled, labels) - Rounding;
        var asFarApart = 0;
        for (var shuffle = 0; shuffle < Shuffles; shuffle++)
        {
            if (SpreadOfMeans(scaled, labels.Shuffled(random)) >= observed)
            {
                asFarApart++;
            }
        }
        return (1.0 + asFarApart) / (1 + Shuffles);
    }

    /// <summary>Every subject's diagnosis, with each class spread evenly along the list.</summary>
    private static IEnumerable<Diagnosis?> Interleaved(List<Recording[]> classes) =>
        from subjects in classes
        from subject in subjects.Index()
        orderby (subject.Index + 0.5) / subjects.Length
        select subject.Item.Diagnosis;

    private static double SpreadOfMeans(double[][] rows, int[] labels)
    {
        var classes = rows.Zip(labels).GroupBy(pair => pair.Second, pair => pair.First);
        return classes.Sum(members => members.Count() * members.MeanVector().Sum(mean => mean * mean));
    }
}
