namespace EmgLab;

/// <summary>Bytes with their length in front, for files of several parts.</summary>
internal static class Blocks
{
    public static void WriteBlock(this BinaryWriter writer, byte[] block)
    {
        writer.Write(block.Length);
        writer.Write(block);
    }

    public static byte[] ReadBlock(this BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var size && size <= reader.BaseStream.Length - reader.BaseStream.Position
            ? reader.ReadBytes(size)
            : throw new EndOfStreamException();
}
