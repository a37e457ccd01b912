namespace EmgLab;

/// <summary>Walks the cells of one line, each without its padding and quotes. Use it in a <c>foreach</c>.</summary>
internal ref struct LineCells(ReadOnlySpan<byte> line, char? separator)
{
    private readonly ReadOnlySpan<byte> line = line;
    private int at;

    public ReadOnlySpan<byte> Current { get; private set; }

    public readonly LineCells GetEnumerator() => this;

    public bool MoveNext() => separator is { } mark ? NextSeparated((byte)mark) : NextSpaced();

    private static bool IsPadding(byte character) => character is (byte)' ' or (byte)'\t' or (byte)'"';

    private bool NextSpaced()
    {
        var start = at;
        while (start < line.Length && IsPadding(line[start]))
        {
            start++;
        }
        var end = start;
        while (end < line.Length && !IsPadding(line[end]))
        {
            end++;
        }
        at = end;
        Current = line[start..end];
        return end > start;
    }

    private bool NextSeparated(byte mark)
    {
        if (at > line.Length)
        {
            return false;
        }
        var start = at;
        while (start < line.Length && line[start] == ' ')
        {
            start++;
        }
        var end = start < line.Length && line[start] == '"' ? PastQuotes(start) : start;
        while (end < line.Length && line[end] != mark)
        {
            end++;
        }
        at = end + 1;

        while (start < end && IsPadding(line[start]))
        {
            start++;
        }
        while (end > start && IsPadding(line[end - 1]))
        {
            end--;
        }
        Current = line[start..end];
        return true;
    }

    // A doubled quote stands for one, and a quote that never closes is taken as padding.
    private readonly int PastQuotes(int opening)
    {
        var end = opening;
        while (end < line.Length && line[end] == '"')
        {
            var length = line[(end + 1)..].IndexOf((byte)'"');
            if (length < 0)
            {
                break;
            }
            end += length + 2;
        }
        return end;
    }
}
