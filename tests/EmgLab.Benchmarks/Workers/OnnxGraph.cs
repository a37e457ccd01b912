using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EmgLab.Benchmarks;

/// <summary>Writes ALSNet or nEMGNet, with its present weights, as an ONNX model.</summary>
/// <param name="asPicture">Gives the signal a height of one, which makes every convolution two-dimensional.</param>
internal sealed class OnnxGraph(bool asPicture)
{
    public const string Input = "windows";

    private const int FloatType = (int)TensorProto.Types.DataType.Float;

    private readonly GraphProto graph = new() { Name = "network" };

    public byte[] Write(Layer network)
    {
        graph.Input.Add(Floats(Input));
        graph.Output.Add(Floats(Add(network, Input)));
        var model = new ModelProto { IrVersion = 7, Graph = graph };
        model.OpsetImport.Add(new OperatorSetIdProto { Version = 13 });
        return model.ToByteArray();
    }

    private static ValueInfoProto Floats(string name) =>
        new()
        {
            Name = name,
            Type = new() { TensorType = new() { ElemType = FloatType } },
        };

    /// <summary>Adds a layer after the value named <paramref name="x"/>, and returns the name of its output.</summary>
    private string Add(nn.Module layer, string x) =>
        layer switch
        {
            Conv1d convolution => Convolution(convolution, x),
            BatchNorm1d norm => Node(
                "BatchNormalization",
                [x, .. new[] { norm.weight!, norm.bias!, norm.running_mean!, norm.running_var! }.Select(Constant)],
                new AttributeProto
                {
                    Name = "epsilon",
                    Type = AttributeProto.Types.AttributeType.Float,
                    F = (float)norm.eps,
                }
            ),
            MaxPool1d pool => Node(
                "MaxPool",
                [x],
                AlongTime("kernel_shape", pool.kernel_size),
                AlongTime("strides", pool.stride!.Value)
            ),
            Linear dense => Node("Gemm", [x, Constant(dense.weight.t()), Constant(dense.bias!)]),
            ReLU => Node("Relu", [x]),
            Flatten => Node("Flatten", [x]),
            Residual residual => Node("Relu", [Node("Add", [Add(residual.Branch, x), x])]),
            BlockNetwork blocks => Chain(blocks.InOrder, x),
            Sequential chain => Chain(chain.children(), x),
            DilatedStack stack => Dilated(stack.named_children().ToDictionary(), x),
            _ => throw new NotSupportedException($"{layer.GetName()} has no ONNX form here."),
        };

    private string Chain(IEnumerable<nn.Module> layers, string x) => layers.Aggregate(x, (so, layer) => Add(layer, so));

    private string Dilated(Dictionary<string, nn.Module> parts, string x)
    {
        foreach (var (convolution, norm) in parts["convolutions"].children().Zip(parts["norms"].children()))
        {
            x = Add(norm, Node("Relu", [Add(convolution, x)]));
        }
        return Add(parts["head"], Node("Flatten", [Node("GlobalMaxPool", [x])]));
    }

    private string Convolution(Conv1d layer, string x)
    {
        var padding = layer.padding![0];
        return Node(
            "Conv",
            [x, Constant(asPicture ? layer.weight.unsqueeze(2) : layer.weight), Constant(layer.bias!)],
            AlongTime("strides", layer.stride![0]),
            AlongTime("dilations", layer.dilation![0]),
            Integers("pads", asPicture ? [0, padding, 0, padding] : [padding, padding])
        );
    }

    private AttributeProto AlongTime(string name, long value) => Integers(name, asPicture ? [1, value] : [value]);

    private static AttributeProto Integers(string name, long[] values) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Ints,
            Ints = { values },
        };

    private string Node(string operation, string[] inputs, params AttributeProto[] attributes)
    {
        var output = $"value{graph.Node.Count}";
        graph.Node.Add(
            new NodeProto
            {
                OpType = operation,
                Input = { inputs },
                Output = { output },
                Attribute = { attributes },
            }
        );
        return output;
    }

    private string Constant(Tensor values)
    {
        var name = $"constant{graph.Initializer.Count}";
        var bytes = MemoryMarshal.AsBytes<float>(values.detach().contiguous().data<float>().ToArray());
        graph.Initializer.Add(
            new TensorProto
            {
                Name = name,
                DataType = FloatType,
                Dims = { values.shape },
                RawData = ByteString.CopyFrom(bytes),
            }
        );
        return name;
    }
}
