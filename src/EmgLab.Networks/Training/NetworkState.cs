namespace EmgLab.Networks;

/// <summary>A network's weights and buffers as bytes: names, shapes and numbers, copied on any device.</summary>
internal static class NetworkState
{
    private const int RoomForDescription = 256;
    private const string Misfit = "the stored weights do not fit this network";

    public static byte[] Capture(Layer network)
    {
        using var scope = NewDisposeScope();
        var state = InOrder(network);
        var size = state.Sum(entry => entry.Value.numel() * entry.Value.ElementSize + RoomForDescription);
        using var stream = new MemoryStream((int)size);
        using var writer = new BinaryWriter(stream);
        foreach (var (name, values) in state)
        {
            writer.Write(Describe(name, values));
            writer.Write(values.detach().cpu().contiguous().bytes);
        }
        return stream.ToArray();
    }

    public static void Restore(Layer network, byte[] state)
    {
        using var stream = new MemoryStream(state);
        using var reader = new BinaryReader(stream);
        using var frozen = no_grad();
        foreach (var (name, values) in InOrder(network))
        {
            var wanted = Describe(name, values);
            var found = stream.Position < state.Length ? reader.ReadString() : "nothing";
            if (found != wanted)
            {
                throw new InputException($"{Misfit}: it needs {wanted}, and they have {Quote(found)}");
            }
            using var stored = empty(values.shape, values.dtype);
            stream.ReadExactly(stored.bytes);
            values.copy_(stored);
        }
        if (stream.Position < state.Length)
        {
            throw new InputException($"{Misfit}: they hold more layers");
        }
    }

    private static List<KeyValuePair<string, Tensor>> InOrder(Layer network) =>
        [.. network.state_dict().OrderBy(entry => entry.Key, StringComparer.Ordinal)];

    private static string Describe(string name, Tensor values) =>
        $"{name} {values.dtype}[{string.Join(',', values.shape)}]";
}
