namespace EmgLab.Networks;

/// <summary>A network's weights and buffers as bytes: names, shapes and numbers, copied in place on any device.</summary>
internal static class NetworkState
{
    public static byte[] Capture(Layer network)
    {
        using var scope = NewDisposeScope();
        var state = network.state_dict().OrderBy(entry => entry.Key, StringComparer.Ordinal).ToList();
        using var stream = new MemoryStream(
            (int)state.Sum(entry => entry.Value.numel() * entry.Value.ElementSize + 256)
        );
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
        using var reader = new BinaryReader(new MemoryStream(state));
        using var frozen = no_grad();
        foreach (var (name, values) in network.state_dict().OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            var (wanted, found) = (
                Describe(name, values),
                reader.BaseStream.Position < state.Length ? reader.ReadString() : "nothing"
            );
            if (found != wanted)
                throw new InputException(
                    $"the stored weights do not fit this network: it needs {wanted}, and they have {Quote(found)}"
                );
            using var stored = empty(values.shape, values.dtype);
            reader.BaseStream.ReadExactly(stored.bytes);
            values.copy_(stored);
        }
        if (reader.BaseStream.Position < state.Length)
            throw new InputException("the stored weights do not fit this network: they hold more layers");
    }

    private static string Describe(string name, Tensor values) =>
        $"{name} {values.dtype}[{string.Join(',', values.shape)}]";
}
