namespace EmgLab;

/// <summary>Independent random streams from one seed, so that adding a draw in one place changes nothing elsewhere.</summary>
internal static class Seeds
{
    public static int Derive(int seed, string purpose, int index = 0) =>
        (int)(Convert.ToUInt32(Digest.OfParts(Invariant($"{seed} {index}"), purpose)[..8], 16) >> 1);

    public static Random Stream(int seed, string purpose, int index = 0) => new(Derive(seed, purpose, index));

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static T[] Shuffled<T>(this IEnumerable<T> items, Random random)
    {
        var array = items.ToArray();
        for (var i = array.Length - 1; i > 0; i--)
        {
            var j = random.Next(i + 1);
            (array[i], array[j]) = (array[j], array[i]);
        }
        return array;
    }
}
