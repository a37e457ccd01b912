using System.Globalization;
using System.Text;

namespace EmgLab.Tests;

/// <summary>Our parsers against the runtime's, bit for bit.</summary>
public class NumberParsingTests : TextWorkspace
{
    private static readonly string[] Edges =
    [
        "0",
        "-0",
        "-0.000",
        "+5",
        ".5",
        "5.",
        "99999999",
        "134217727",
        "134217728",
        ".12345678",
        "-1234.5678",
        "0.0000000000001",
        "0.00000000000001",
        "1e22",
        "1e23",
        "9007199254740993",
        "4.9e-324",
        "1E+005",
        "1e-400",
        "0.1234567890123456789012345",
        "00012.50",
    ];

    [Fact]
    public void Every_number_is_the_double_that_the_runtime_parses()
    {
        var parser = new NumberParser();
        var values = new NumberList();
        var texts = Numbers(seed: 1, 50_000);
        foreach (var text in texts)
        {
            Assert.True(parser.TryAdd(Encoding.UTF8.GetBytes(text), values), text);
        }
        Assert.Equal(
            texts.Select(text => BitConverter.DoubleToInt64Bits(Number(text))),
            values.ToArray(texts.Length).Select(BitConverter.DoubleToInt64Bits)
        );
    }

    [Theory]
    [InlineData(" ", '.', "utf-8")]
    [InlineData("   \t", ',', "utf-8")]
    [InlineData(",", '.', "utf-16")]
    [InlineData(";", ',', "utf-8")]
    [InlineData("\r\n", '.', "utf-16BE")]
    [InlineData("\r\r\n", ',', "utf-8")]
    public void A_file_of_many_buffers_gives_each_value_scaled_and_rounded_once(string gap, char mark, string encoding)
    {
        string[] texts = ["0.05", .. Numbers(gap.Length, 70_000)];
        var bytes = Encoding.GetEncoding(encoding).GetBytes(string.Join(gap, texts).Replace('.', mark));

        var samples = OpenFile(Write("long.txt", bytes), "4000 mV")[0].Samples.ToArray();

        Assert.Equal(
            texts.Select(text => BitConverter.SingleToInt32Bits((float)(Number(text) * 1e3))),
            samples.Select(BitConverter.SingleToInt32Bits)
        );
    }

    [Fact]
    public void The_parser_of_short_numbers_takes_nothing_that_the_runtime_refuses()
    {
        const string Alphabet = "0123456789012345.-+e/:x";
        var random = new Random(2);
        var taken = 0;
        for (var round = 0; round < 50_000; round++)
        {
            var text = new string(random.GetItems<char>(Alphabet, random.Next(1, 11)));
            var line = Encoding.UTF8.GetBytes("1.2345.6 " + text);
            var values = new NumberList();
            if (ShortDecimal.TryAdd(line, line.Length - text.Length, line.Length, (byte)'.', values))
            {
                Assert.Equal(Number(text), values[0]);
                taken++;
            }
        }
        Assert.InRange(taken, 5000, 45_000);
    }

    [Theory]
    [InlineData("{0,8:F1}", 1e5)]
    [InlineData("{0,7:F1}", 1e5)]
    [InlineData("{0,11:F4}", 1e6)]
    [InlineData("{0,6:F0}", 1e6)]
    [InlineData("{0,11:0.0000E+00}", 1e5)]
    public void Numbers_that_fill_a_fixed_width_are_told_apart(string format, double limit)
    {
        var random = new Random(3);
        var values = Enumerable.Range(0, 2000).Select(i => i % 50 > 46 ? Filling() : random.Next(-99, 99)).ToArray();
        double Filling() => Math.Round(limit * (random.Next(2) == 0 ? -0.09 : 0.9) * (1 - random.NextDouble() / 2));
        var fields = values.Select(value => string.Format(CultureInfo.InvariantCulture, format, value)).ToArray();

        var recording = Open(string.Concat(fields), "4000 uV")[0];

        Assert.Equal(fields.Select(field => (float)Number(field)), recording.Samples.ToArray());
    }

    [Fact]
    public void Columns_that_touch_are_told_apart()
    {
        var recording = Open("0.00000-10241.5\n0.00025    12.0\n0.00050-11768.8\n", "uV")[0];
        Assert.Equal(4000, recording.SamplingRateHz);
        Assert.Equal([-10241.5f, 12f, -11768.8f], recording.Samples.ToArray());
    }

    [Theory, InlineData("2021-03-04"), InlineData("04.03.2021"), InlineData("12-3456"), InlineData("1.5-2.5")]
    public void A_date_or_a_range_among_numbers_is_refused(string intruder) =>
        Refused(() => Open($"1.5 2.5 {intruder} 3.5", "4000 uV"), "value 3", intruder);

    [Fact]
    public void Reading_allocates_about_twice_the_samples_and_nothing_for_a_line()
    {
        const int Lines = 1_000_000;
        var file = SourceFile.OnDisk(Write("long.txt", string.Concat(Enumerable.Repeat("-12.5\n", Lines))));

        var before = GC.GetAllocatedBytesForCurrentThread();
        var samples = TextSignalReader.Read(file, new()).Channels[0].Decode(1);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(Lines, samples.Values.Length);
        Assert.InRange(allocated, 0, 2.5 * sizeof(float) * Lines);
    }

    private static string[] Numbers(int seed, int count)
    {
        string[] formats = ["F0", "F1", "F3", "F4", "F7", "E3", "E17", "G6", "R"];
        var random = new Random(seed);
        string Next()
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-7, 10));
            return value.ToString(formats[random.Next(formats.Length)], CultureInfo.InvariantCulture);
        }
        return [.. Enumerable.Range(0, count).Select(_ => Next()), .. Edges];
    }
}
