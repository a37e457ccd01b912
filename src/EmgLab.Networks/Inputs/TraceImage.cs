namespace EmgLab.Networks;

/// <summary>What <see cref="ImageEncoder.Trace"/> returns.</summary>
internal sealed class TraceImage(int size, double rangeMicrovolts) : ImageEncoder(size, size)
{
    private const float White = 1;
    private const float Black = 0;

    public double RangeMicrovolts => rangeMicrovolts;

    public int Size => Width;

    public override string Description => Invariant($"{Size}-pixel plot of the trace within {rangeMicrovolts} uV");

    private protected override Tensor Draw(Window window)
    {
        var pixels = new float[Size * Size];
        Array.Fill(pixels, White);
        var samples = window.Samples;
        for (var i = 1; i < samples.Length; i++)
        {
            var from = Row(samples[i - 1]);
            var to = Row(samples[i]);
            var column = (int)((long)i * Size / samples.Length);
            for (var row = Math.Min(from, to); row <= Math.Max(from, to); row++)
            {
                pixels[row * Size + column] = Black;
            }
        }
        return tensor(pixels, [1, Size, Size]).expand(3, Size, Size);
    }

    private int Row(float microvolts) => (int)Math.Clamp((1 - microvolts / rangeMicrovolts) * Size / 2, 0, Size - 1);
}
