using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Text;

namespace EmgLab.Networks;

/// <summary>
/// Reads Python's pickle format, protocols 2 to 5, as data. A pickle is a program for a stack machine, which in Python
/// can call any function. Here it can only ask <see cref="TorchObjects"/>, which builds a few kinds of record.
/// </summary>
/// <remarks>
/// Tuples become arrays, lists <see cref="List{T}"/>, dictionaries <see cref="OrderedDictionary{TKey, TValue}"/> and
/// whole numbers <see cref="long"/>. A fault is an <see cref="InvalidDataException"/> or an early end of the stream.
/// </remarks>
internal sealed class Unpickler
{
    // Far above real use: ResNet-152's state dictionary has about 30,000 instructions.
    private const int MostInstructions = 5_000_000;
    private const int LongestText = 1 << 20;
    private const int LongestName = 256;

    private readonly BinaryReader reader;
    private readonly List<object?> stack = [];
    private readonly Stack<int> marks = [];
    private readonly Dictionary<int, object?> memo = [];

    private Unpickler(BinaryReader reader) => this.reader = reader;

    /// <summary>The instructions that a state dictionary can need, named as in Python's <c>pickletools</c>.</summary>
    private enum Opcode : byte
    {
        Mark = (byte)'(',
        EmptyTuple = (byte)')',
        Stop = (byte)'.',
        BinFloat = (byte)'G',
        BinInt = (byte)'J',
        BinInt1 = (byte)'K',
        BinInt2 = (byte)'M',
        None = (byte)'N',
        BinPersId = (byte)'Q',
        Reduce = (byte)'R',
        BinString = (byte)'T',
        ShortBinString = (byte)'U',
        BinUnicode = (byte)'X',
        EmptyList = (byte)']',
        Append = (byte)'a',
        Build = (byte)'b',
        Global = (byte)'c',
        Appends = (byte)'e',
        BinGet = (byte)'h',
        LongBinGet = (byte)'j',
        BinPut = (byte)'q',
        LongBinPut = (byte)'r',
        SetItem = (byte)'s',
        Tuple = (byte)'t',
        SetItems = (byte)'u',
        EmptyDict = (byte)'}',
        Proto = 0x80,
        NewObj = 0x81,
        Tuple1 = 0x85,
        Tuple2 = 0x86,
        Tuple3 = 0x87,
        NewTrue = 0x88,
        NewFalse = 0x89,
        Long1 = 0x8A,
        ShortBinUnicode = 0x8C,
        StackGlobal = 0x93,
        Memoize = 0x94,
        Frame = 0x95,
    }

    /// <summary>Reads one pickle, and leaves the reader just after it.</summary>
    public static object? Read(BinaryReader reader)
    {
        var machine = new Unpickler(reader);
        for (var count = 0; count < MostInstructions; count++)
        {
            var opcode = (Opcode)reader.ReadByte();
            if (opcode == Opcode.Stop)
            {
                return machine.Pop();
            }
            machine.Execute(opcode);
        }
        throw new InvalidDataException("its pickle is far longer than any state dictionary's");
    }

    private void Execute(Opcode opcode)
    {
        switch (opcode)
        {
            case Opcode.Proto:
                _ = reader.ReadByte();
                break;
            case Opcode.Frame:
                _ = reader.ReadInt64();
                break;
            case Opcode.Mark:
                marks.Push(stack.Count);
                break;
            case Opcode.BinPut:
                memo[reader.ReadByte()] = Peek();
                break;
            case Opcode.LongBinPut:
                memo[reader.ReadInt32()] = Peek();
                break;
            case Opcode.Memoize:
                memo[memo.Count] = Peek();
                break;
            case Opcode.Append:
                AddToList(Pop(count: 1));
                break;
            case Opcode.Appends:
                AddToList(PopToMark());
                break;
            case Opcode.SetItem:
                AddToDictionary(Pop(count: 2));
                break;
            case Opcode.SetItems:
                AddToDictionary(PopToMark());
                break;
            case Opcode.Build:
                var state = Pop();
                TorchObjects.SetState(Peek(), state);
                break;
            default:
                stack.Add(ValueOf(opcode));
                break;
        }
    }

    /// <summary>The result of an instruction that leaves one new value on the stack.</summary>
    private object? ValueOf(Opcode opcode) =>
        opcode switch
        {
            Opcode.None => null,
            Opcode.NewTrue => true,
            Opcode.NewFalse => false,
            Opcode.BinInt1 => (long)reader.ReadByte(),
            Opcode.BinInt2 => (long)reader.ReadUInt16(),
            Opcode.BinInt => (long)reader.ReadInt32(),
            Opcode.Long1 => ReadLongNumber(),
            Opcode.BinFloat => BinaryPrimitives.ReadDoubleBigEndian(ReadBytes(sizeof(double))),
            Opcode.ShortBinString or Opcode.ShortBinUnicode => ReadText(reader.ReadByte()),
            Opcode.BinString or Opcode.BinUnicode => ReadText(reader.ReadInt32()),
            Opcode.EmptyTuple => Array.Empty<object?>(),
            Opcode.Tuple1 => Pop(count: 1),
            Opcode.Tuple2 => Pop(count: 2),
            Opcode.Tuple3 => Pop(count: 3),
            Opcode.Tuple => PopToMark(),
            Opcode.EmptyList => new List<object?>(),
            Opcode.EmptyDict => new OrderedDictionary<object, object?>(),
            Opcode.BinGet => Recall(reader.ReadByte()),
            Opcode.LongBinGet => Recall(reader.ReadInt32()),
            Opcode.Global => TorchObjects.Find(module: ReadLine(), name: ReadLine()),
            Opcode.StackGlobal => FindNamedOnStack(),
            Opcode.Reduce or Opcode.NewObj => CallOnStack(),
            Opcode.BinPersId => TorchObjects.Storage(Pop()),
            _ => throw new InvalidDataException($"its pickle has the unexpected instruction 0x{(byte)opcode:X2}"),
        };

    private object FindNamedOnStack() =>
        Pop(count: 2) is [string module, string name] ? TorchObjects.Find(module, name) : throw Malformed();

    private object CallOnStack() =>
        Pop(count: 2) is [var function, object?[] arguments]
            ? TorchObjects.Call(function, arguments)
            : throw Malformed();

    private void AddToList(object?[] items)
    {
        var list = Peek() as List<object?> ?? throw Malformed();
        list.AddRange(items);
    }

    private void AddToDictionary(object?[] keysAndValues)
    {
        var dictionary = Peek() as OrderedDictionary<object, object?> ?? throw Malformed();
        foreach (var pair in keysAndValues.Chunk(2))
        {
            if (pair is not [{ } key, var value])
            {
                throw Malformed();
            }
            dictionary[key] = value;
        }
    }

    private object? Recall(int number) => memo.TryGetValue(number, out var value) ? value : throw Malformed();

    private object? Peek() => stack.Count > 0 ? stack[^1] : throw Malformed();

    private object? Pop() => Pop(count: 1)[0];

    /// <summary>The top items, in the order in which they were pushed.</summary>
    private object?[] Pop(int count)
    {
        if (count < 0 || count > stack.Count)
        {
            throw Malformed();
        }
        var start = stack.Count - count;
        var items = stack[start..].ToArray();
        stack.RemoveRange(start, count);
        return items;
    }

    private object?[] PopToMark() => marks.Count > 0 ? Pop(stack.Count - marks.Pop()) : throw Malformed();

    [SuppressMessage("Performance", "CA1859", Justification = "A number that fits must come back as a long.")]
    private object ReadLongNumber()
    {
        var number = new BigInteger(ReadBytes(reader.ReadByte()));
        var fitsLong = number >= long.MinValue && number <= long.MaxValue;
        return fitsLong ? (object)(long)number : number;
    }

    private string ReadText(int length) =>
        length is >= 0 and <= LongestText ? Encoding.UTF8.GetString(ReadBytes(length)) : throw Malformed();

    private byte[] ReadBytes(int count)
    {
        var bytes = new byte[count];
        reader.BaseStream.ReadExactly(bytes);
        return bytes;
    }

    private string ReadLine()
    {
        var line = new StringBuilder();
        while (line.Length < LongestName)
        {
            var letter = (char)reader.ReadByte();
            if (letter == '\n')
            {
                return line.ToString();
            }
            line.Append(letter);
        }
        throw Malformed();
    }

    private static InvalidDataException Malformed() => new("its pickle is malformed");
}
