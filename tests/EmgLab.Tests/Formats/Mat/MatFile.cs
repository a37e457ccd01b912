using System.Runtime.InteropServices;
using System.Text;

namespace EmgLab.Tests;

/// <summary>
/// Writes MATLAB v5 files for variations on the fixtures. An array of vectors is a matrix of those columns, an array
/// of strings a character matrix, a list a cell array and a dictionary a struct.
/// </summary>
internal static class MatFile
{
    private const int FieldNameBytes = 32;

    private enum Data
    {
        Int8 = 1,
        Int16 = 3,
        UInt16 = 4,
        Int32 = 5,
        UInt32 = 6,
        Double = 9,
        Matrix = 14,
        Compressed = 15,
    }

    private enum Class
    {
        Cell = 1,
        Struct = 2,
        Char = 4,
        Double = 6,
        Int16 = 10,
    }

    private static byte[] Header => [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), 0, 1, .. "IM"u8];

    public static byte[] Of(Dictionary<string, object> variables) =>
        [.. Header, .. variables.SelectMany(variable => Matrix(variable.Key, variable.Value))];

    /// <summary>A v7 file of one compressed element with this content.</summary>
    public static byte[] Compressed(byte[] content)
    {
        var packed = Packing.Zlib(content);
        return [.. Header, .. Bytes([(int)Data.Compressed, packed.Length]), .. packed];
    }

    private static byte[] Matrix(string name, object value) =>
        value switch
        {
            int number => Matrix(name, (double)number),
            double number => Matrix(name, new[] { number }),
            double[] vector => Matrix(name, new[] { vector }),
            double[][] columns => Array(name, Class.Double, [columns[0].Length, columns.Length], Doubles(columns)),
            short[] vector => Array(name, Class.Int16, [vector.Length, 1], Element(Data.Int16, Bytes(vector))),
            string text => Matrix(name, new[] { text }),
            string[] rows => Characters(name, rows),
            List<object> items => Array(name, Class.Cell, [items.Count, 1], Unnamed(items)),
            Dictionary<string, object> fields => Struct(name, fields),
            _ => throw new ArgumentException($"{value.GetType()} has no MATLAB form.", nameof(value)),
        };

    private static byte[] Doubles(double[][] columns) => Element(Data.Double, [.. columns.SelectMany(Bytes)]);

    private static byte[] Unnamed(IEnumerable<object> values) => [.. values.SelectMany(value => Matrix("", value))];

    private static byte[] Characters(string name, string[] rows)
    {
        var width = rows.Max(row => row.Length);
        var byColumn = Enumerable.Range(0, width).SelectMany(column => rows.Select(row => row.PadRight(width)[column]));
        return Array(name, Class.Char, [rows.Length, width], Element(Data.UInt16, Bytes(byColumn.ToArray())));
    }

    private static byte[] Struct(string name, Dictionary<string, object> fields)
    {
        var names = string.Concat(fields.Keys.Select(field => field.PadRight(FieldNameBytes, '\0')));
        byte[] content =
        [
            .. Element(Data.Int32, Bytes([FieldNameBytes])),
            .. Element(Data.Int8, Encoding.ASCII.GetBytes(names)),
            .. Unnamed(fields.Values),
        ];
        return Array(name, Class.Struct, [1, 1], content);
    }

    private static byte[] Array(string name, Class kind, int[] shape, byte[] content) =>
        Element(
            Data.Matrix,
            [
                .. Element(Data.UInt32, Bytes([(int)kind, 0])),
                .. Element(Data.Int32, Bytes(shape)),
                .. Element(Data.Int8, Encoding.ASCII.GetBytes(name)),
                .. content,
            ]
        );

    private static byte[] Element(Data type, byte[] data)
    {
        var padding = new byte[(8 - data.Length % 8) % 8];
        return [.. Bytes([(int)type, data.Length]), .. data, .. padding];
    }

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
