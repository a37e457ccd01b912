using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>
/// Numbers as they were printed, most in four bytes: a sign, up to eight digits, and how many of those are decimals.
/// One division gives back exactly the double that a parser would, at half the memory.
/// </summary>
internal sealed class NumberList
{
    public const uint LargestDigits = (1 << DigitBits) - 1;
    public const int MostDecimals = 13;

    // Above the digits lies a code: the count of decimals or one of two special values, plus 16 when negative.
    private const int DigitBits = 27;
    private const uint MissingCode = 14;
    private const uint LongCode = 15;
    private const int SignBit = 31;

    private static readonly double[] Divisors = MakeDivisors();

    private readonly ChunkedList<uint> packed = new();

    // What does not fit is kept here, and its position stands in place of its digits.
    private readonly ChunkedList<double> longNumbers = new();

    public int Count => packed.Count;

    /// <summary>NaN for a missing value, and past the end.</summary>
    public double this[int index] => index < Count ? Unpack(packed[index]) : double.NaN;

    /// <summary><paramref name="sign"/> is 1 for a negative number and 0 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sign, uint digits, int decimals) =>
        packed.Add((uint)sign << SignBit | (uint)decimals << DigitBits | digits);

    public void Add(double value)
    {
        packed.Add(LongCode << DigitBits | (uint)longNumbers.Count);
        longNumbers.Add(value);
    }

    public void AddMissing() => packed.Add(MissingCode << DigitBits);

    /// <summary>Adds missing values until there are <paramref name="count"/>.</summary>
    public void PadTo(int count)
    {
        while (Count < count)
        {
            AddMissing();
        }
    }

    /// <summary>The count without the missing values at the end.</summary>
    public int CountToLastNumber()
    {
        var count = Count;
        while (count > 0 && double.IsNaN(this[count - 1]))
        {
            count--;
        }
        return count;
    }

    public double[] ToArray(int length)
    {
        var values = new double[length];
        for (var i = 0; i < length; i++)
        {
            values[i] = this[i];
        }
        return values;
    }

    /// <summary>Empties the list into <paramref name="target"/> as (value - zero) * scale, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveScaled(Span<float> target, double zero, double scale)
    {
        var divisors = Divisors;
        var present = Math.Min(Count, target.Length);
        for (var done = 0; done < present; )
        {
            var run = packed.RunFrom(done);
            var part = target.Slice(done, Math.Min(run.Length, present - done));
            for (var i = 0; i < part.Length; i++)
            {
                part[i] = (float)((Unpack(run[i], divisors) - zero) * scale);
            }
            done += part.Length;
        }
        target[present..].Fill(float.NaN);
        packed.Recycle();
        longNumbers.Recycle();
    }

    private double Unpack(uint number) => Unpack(number, Divisors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Unpack(uint number, double[] divisors)
    {
        var code = number >> DigitBits;
        var digits = (int)(number & LargestDigits);
        return code == LongCode ? longNumbers[digits] : digits / divisors[code];
    }

    private static double[] MakeDivisors()
    {
        const int Negative = 1 << (SignBit - DigitBits);
        var divisors = new double[2 * Negative];
        double power = 1;
        for (var decimals = 0; decimals <= MostDecimals; decimals++)
        {
            divisors[decimals] = power;
            divisors[Negative + decimals] = -power;
            power *= 10;
        }
        divisors[MissingCode] = double.NaN;
        return divisors;
    }
}
