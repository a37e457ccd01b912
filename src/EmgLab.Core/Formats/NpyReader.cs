using System.Globalization;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>NumPy's <c>.npy</c>: real numbers in one or two dimensions. Pickled objects are never loaded.</summary>
internal static partial class NpyReader
{
    public static FileContents Read(SourceFile file, ReadOptions options) => new("NumPy", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var bytes = file.ReadAll();
        if (bytes.Length < 12 || bytes[0] != 0x93 || !bytes.AsSpan(1).StartsWith("NUMPY"u8))
            throw new InputException("it does not start as a NumPy file does");
        var lengthField = new NumberType('u', bytes[6] == 1 ? 2 : 4);
        var (start, length) = (8 + lengthField.Size, lengthField.Read(bytes.AsSpan(8)));
        if (length > Math.Min(Limits.HeaderBytes, bytes.Length - start))
            throw new InputException("its header is truncated");
        var header = TextDecoding.Legacy.GetString(bytes, start, (int)length);

        var dtype = DataType().Match(header);
        var type = dtype.Success
            ? new NumberType(dtype.Groups[2].Value[0], dtype.Groups[3].Value[0] - '0', dtype.Groups[1].Value == ">")
            : default;
        if (!type.Supported)
            throw new InputException(
                "only arrays of real numbers are supported, not complex, structured, text or object (pickled) ones"
            );
        var shape = Shape()
            .Match(header)
            .Groups[1]
            .Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))
            .Where(size => size != 1)
            .ToList();
        if (shape.Count is 0 or > 2)
            throw new InputException("only arrays of one or two dimensions are supported");
        var columns = type.ReadColumns(
            bytes.AsSpan(start + (int)length),
            shape[0],
            shape.Count > 1 ? shape[1] : 1,
            ColumnMajor().IsMatch(header)
        );
        return [.. TimeColumn.Channels(columns, null, null, null)];
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([<>|=])([iuf])([0-9])'")]
    private static partial Regex DataType();

    [GeneratedRegex(@"'shape'\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\)))){0,32}\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex ColumnMajor();
}
