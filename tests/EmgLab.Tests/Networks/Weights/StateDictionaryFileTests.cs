using System.Text;
using System.Text.Json;
using static TorchSharp.torch;

namespace EmgLab.Tests;

/// <summary>Against the files, and PyTorch's own reading of them, from make_state_dicts.py.</summary>
[Collection(TorchTests)]
public class StateDictionaryFileTests : Workspace
{
    [Theory]
    [InlineData("zip-tensors.pth", "expected.json")]
    [InlineData("zip-parameters.pth", "expected.json")]
    [InlineData("zip-protocol-4.pth", "expected.json")]
    [InlineData("legacy-tensors.pth", "expected.json")]
    [InlineData("legacy-parameters.pth", "expected.json")]
    [InlineData("legacy-python2.pth", "expected-python2.json")]
    public void Every_type_and_view_is_read_as_PyTorch_reads_it(string file, string reference)
    {
        using var scope = NewDisposeScope();
        var expected = JsonSerializer.Deserialize<Dictionary<string, Expected>>(
            Bytes(reference),
            JsonSerializerOptions.Web
        )!;
        var read = StateDictionaryFile.Read(Fixture($"state-dicts/{file}"));
        Assert.Equal(expected.Keys, read.Keys);
        foreach (var (name, wanted) in expected)
        {
            var type = read[name].dtype == uint8 ? "uint8" : $"{read[name].dtype}";
            Assert.Equal(wanted.Type, type, ignoreCase: true);
            Assert.Equal(wanted.Shape, read[name].shape);
            var values = read[name].to(float64).flatten();
            Assert.True(values.equal(tensor(wanted.Values)).all().item<bool>(), name);
        }
    }

    [Theory]
    [InlineData("runs-code.pth", "'posix.mkdir'")]
    [InlineData("whole-model.pth", "model.state_dict()")]
    [InlineData("training-checkpoint.pth", "'epoch' is not a named tensor")]
    [InlineData("expected.json", "neither the zip nor the legacy format")]
    public void Anything_but_named_tensors_is_refused(string file, string cause) =>
        Refused(() => StateDictionaryFile.Read(Fixture($"state-dicts/{file}")), file, cause);

    [Fact]
    public void A_changed_number_fails_its_checksum()
    {
        var bytes = Bytes("zip-tensors.pth");
        var stored = new short[] { 290, 291 }
            .SelectMany(BitConverter.GetBytes)
            .ToArray();
        bytes[bytes.AsSpan().IndexOf(stored)]++;
        Refused(() => Read(bytes), "changed.pth", "checksum");
    }

    [Fact]
    public void A_tensor_cannot_reach_outside_its_storage()
    {
        // In a storage of 8 numbers, the shape (2, 3) becomes (2, 5).
        var text = Encoding.Latin1.GetString(Bytes("legacy-python2.pth"));
        var wider = text.Replace("\u008A\u0001\u0002\u008A\u0001\u0003t", "\u008A\u0001\u0002\u008A\u0001\u0005t");
        Refused(() => Read(Encoding.Latin1.GetBytes(wider)), "changed.pth", "outside its storage");
    }

    [Theory, InlineData("zip-parameters.pth"), InlineData("legacy-parameters.pth"), InlineData("legacy-python2.pth")]
    public void A_file_cut_anywhere_is_refused(string file)
    {
        var bytes = Bytes(file);
        for (var length = bytes.Length - 1; length >= 0; length -= 23)
        {
            Refused(() => Read(bytes[..length]), "changed.pth");
        }
    }

    [Theory, InlineData("zip-parameters.pth"), InlineData("legacy-parameters.pth"), InlineData("legacy-python2.pth")]
    public void Random_damage_is_read_or_refused_and_nothing_else(string file)
    {
        var random = new Random(0);
        for (var round = 0; round < 500; round++)
        {
            var bytes = Bytes(file);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() => Read(bytes));
            Assert.True(error is null or InputException, $"round {round}: {error}");
        }
    }

    private static byte[] Bytes(string file) => File.ReadAllBytes(Fixture($"state-dicts/{file}"));

    private int Read(byte[] bytes)
    {
        using var scope = NewDisposeScope();
        return StateDictionaryFile.Read(Write("changed.pth", bytes)).Count;
    }

    private sealed record Expected(string Type, long[] Shape, double[] Values);
}
