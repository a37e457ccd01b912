namespace EmgLab.Networks;

/// <summary>
/// The only Python names that a weights file may mention, and the plain records that stand in for what they build.
/// Nothing is ever looked up or called by a name from the file.
/// </summary>
internal static class TorchObjects
{
    private static readonly Dictionary<string, Builder> Builders = new()
    {
        ["collections.OrderedDict"] = NewDictionary,
        ["torch.Size"] = NewSize,
        ["torch._utils._rebuild_tensor"] = NewTensor,
        ["torch._utils._rebuild_tensor_v2"] = NewTensor,
        ["torch._utils._rebuild_parameter"] = NewParameter,
        ["torch._utils._rebuild_parameter_with_state"] = NewParameter,
        ["torch.nn.parameter.Parameter"] = NewParameter,
    };

    private static readonly Dictionary<string, ScalarType> StorageTypes = new()
    {
        ["FloatStorage"] = ScalarType.Float32,
        ["DoubleStorage"] = ScalarType.Float64,
        ["HalfStorage"] = ScalarType.Float16,
        ["BFloat16Storage"] = ScalarType.BFloat16,
        ["LongStorage"] = ScalarType.Int64,
        ["IntStorage"] = ScalarType.Int32,
        ["ShortStorage"] = ScalarType.Int16,
        ["CharStorage"] = ScalarType.Int8,
        ["ByteStorage"] = ScalarType.Byte,
        ["BoolStorage"] = ScalarType.Bool,
    };

    private delegate object Builder(object?[] arguments);

    /// <summary>What a name stands for: a builder, or the type of a storage's numbers.</summary>
    public static object Find(string module, string name)
    {
        if (Builders.TryGetValue($"{module}.{name}", out var builder))
        {
            return builder;
        }
        if (module is "torch" or "torch.cuda" && StorageTypes.TryGetValue(name, out var type))
        {
            return type;
        }
        throw new InputException(
            $"it asks for the Python name {Quote($"{module}.{name}")}, and only plain tensors are read. "
                + "Write it with torch.save(model.state_dict(), path)"
        );
    }

    public static object Call(object? function, object?[] arguments) =>
        function is Builder build ? build(arguments) : throw Unexpected("call");

    /// <summary>Takes what Python would pass to an object's <c>__setstate__</c>.</summary>
    public static void SetState(object? target, object? state)
    {
        switch (target)
        {
            case OrderedDictionary<object, object?>:
                break; // The version numbers of the layers, which change nothing here.
            case LateParameter parameter when state is object?[] and [StoredTensor data, ..]:
                parameter.Data = data;
                break;
            default:
                throw Unexpected("object");
        }
    }

    /// <summary>The pickle holds no numbers, only references to storages that lie elsewhere in the file.</summary>
    public static StorageView Storage(object? reference)
    {
        // The fourth item is the device that it was saved from.
        if (
            reference
            is not (object?[] and ["storage", ScalarType type, string key, _, long length and >= 0, .. var rest])
        )
        {
            throw Unexpected("storage");
        }
        var storage = new StoredNumbers(key, type, length);
        return rest switch
        {
            [] or [null] => new StorageView(storage, Start: 0),
            // Before PyTorch 0.4, a storage could itself be a part of another.
            [object?[] and [_, long start and >= 0, long]] => new StorageView(storage, start),
            _ => throw Unexpected("storage"),
        };
    }

    /// <summary>The tensor that a dictionary's value holds, or null when it is something else.</summary>
    public static StoredTensor? TensorIn(object? value) =>
        value is LateParameter parameter ? parameter.Data : value as StoredTensor;

    private static OrderedDictionary<object, object?> NewDictionary(object?[] arguments)
    {
        // Python 3 adds the entries afterwards. Python 2 passes them here, as a list of pairs.
        var entries = arguments switch
        {
            [] => [],
            [List<object?> pairs] => pairs,
            _ => throw Unexpected("dictionary"),
        };
        var dictionary = new OrderedDictionary<object, object?>();
        foreach (var entry in entries)
        {
            if (entry is not (IReadOnlyList<object?> and [{ } key, var value]))
            {
                throw Unexpected("dictionary");
            }
            dictionary[key] = value;
        }
        return dictionary;
    }

    private static object?[] NewSize(object?[] arguments) =>
        arguments is [object?[] lengths] ? lengths : throw Unexpected("shape");

    private static StoredTensor NewTensor(object?[] arguments)
    {
        if (arguments is not [StorageView view, long offset and >= 0, object?[] shape, object?[] strides, .. var rest])
        {
            throw Unexpected("tensor");
        }
        // After requires_grad and the hooks may come flags that change what the numbers mean, such as their sign.
        if (rest is [_, _, OrderedDictionary<object, object?> { Count: > 0 }])
        {
            throw new InputException("it holds a lazily negated or conjugated tensor; clone the tensors before saving");
        }
        return new StoredTensor(view.Storage, checked(view.Start + offset), Lengths(shape), Lengths(strides));
    }

    private static object NewParameter(object?[] arguments) =>
        arguments switch
        {
            [] => new LateParameter(),
            [StoredTensor data, ..] => data,
            _ => throw Unexpected("parameter"),
        };

    private static long[] Lengths(object?[] numbers) =>
        Array.ConvertAll(numbers, number => number is long length and >= 0 ? length : throw Unexpected("shape"));

    private static InvalidDataException Unexpected(string what) => new($"its pickle holds a malformed {what}");

    /// <summary>A storage, from its element number <c>Start</c> on.</summary>
    internal sealed record StorageView(StoredNumbers Storage, long Start);

    /// <summary>Before PyTorch 0.4, a parameter was made empty and then given its tensor.</summary>
    private sealed class LateParameter
    {
        public StoredTensor? Data { get; set; }
    }
}
