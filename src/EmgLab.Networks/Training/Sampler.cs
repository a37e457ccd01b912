namespace EmgLab.Networks;

/// <summary>A training window by index, moved a share <c>Mix</c> of the way towards a partner.</summary>
internal readonly record struct Example(int Index, int Partner = 0, float Mix = 0);

/// <summary>The order of training examples in each epoch: a pure function of seed and epoch, so a resumed run sees the same.</summary>
internal sealed class Sampler
{
    private const int SmoteNeighbours = 5;

    private readonly WindowSet windows;
    private readonly int[] labels;
    private readonly Balance balance;
    private readonly int seed;
    private readonly Example[] examples;

    public Sampler(WindowSet windows, int[] labels, Balance balance, int seed)
    {
        (this.windows, this.labels, this.balance, this.seed) = (windows, labels, balance, seed);
        examples =
        [
            .. Enumerable.Range(0, windows.Count).Select(i => new Example(i)),
            .. balance == Balance.Smote ? Smote() : [],
        ];
    }

    public int Count => examples.Length;

    /// <summary>Recordings that take up to this many samples are shuffled freely.</summary>
    internal long ResidentSamples { get; init; } = Signal.ResidentSamples * 2 / 3;

    public Example[] Epoch(int epoch)
    {
        var random = Seeds.Stream(seed, "epoch", epoch);
        var order = balance == Balance.Subjects ? Balanced(random) : examples.Shuffled(random);
        if (windows.Recordings.Sum(r => (long)r.Length) <= ResidentSamples)
            return order;

        // A cohort larger than memory is visited one random block of recordings at a time, so that each is read once an epoch.
        long seen = 0;
        var block = windows
            .Recordings.Shuffled(random)
            .ToDictionary(r => r.Id, r => (seen += r.Length) / ResidentSamples);
        return [.. order.OrderBy(example => block[windows[example.Index].Recording.Id])];
    }

    private Example[] Balanced(Random random)
    {
        var tree = examples
            .GroupBy(e => labels[e.Index])
            .Select(members =>
                members.GroupBy(e => windows[e.Index].Recording.Person).Select(own => own.ToArray()).ToArray()
            )
            .ToArray();
        T Any<T>(T[] items) => items[random.Next(items.Length)];
        return Array.ConvertAll(examples, _ => Any(Any(Any(tree))));
    }

    private List<Example> Smote()
    {
        var random = Seeds.Stream(seed, "smote");
        var classes = Enumerable
            .Range(0, labels.Length)
            .GroupBy(i => labels[i])
            .Select(members => members.ToArray())
            .ToList();
        var added = new List<Example>();
        foreach (var members in classes.Where(members => members.Length > 1))
        {
            var wanted = Math.Min(members.Length, classes.Max(other => other.Length) - members.Length);
            if (wanted == 0)
                continue;
            var neighbours = Neighbours(members);
            added.AddRange(
                Enumerable
                    .Range(0, members.Length)
                    .Shuffled(random)
                    .Take(wanted)
                    .Select(i => new Example(
                        members[i],
                        members[neighbours[i][random.Next(neighbours[i].Length)]],
                        random.NextSingle()
                    ))
            );
        }
        return added;
    }

    private int[][] Neighbours(int[] members)
    {
        using var scope = NewDisposeScope();
        var points = Encoder.Waveform().Encode([.. members.Select(i => windows[i])]).squeeze(1);
        var distances = points.matmul(points.t()).mul_(-2).add_(linalg.vector_norm(points, 2, [1]).square());
        distances.diagonal().fill_(float.PositiveInfinity);
        var k = Math.Min(SmoteNeighbours, members.Length - 1);
        return [.. distances.topk(k, largest: false).indexes.data<long>().ToArray().Select(i => (int)i).Chunk(k)];
    }
}
