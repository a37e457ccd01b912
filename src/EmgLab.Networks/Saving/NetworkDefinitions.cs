namespace EmgLab.Networks;

/// <summary>Networks to their definitions and back.</summary>
internal static class NetworkDefinitions
{
    private const string Kind = "network";

    /// <summary><paramref name="architecture"/> is how a researcher's network describes itself.</summary>
    public static JsonDefinition Of(NetworkModel model, string architecture)
    {
        var layers = OfLayers(model);
        return JsonDefinition.Of(
            new
            {
                Kind,
                Layers = (layers ?? JsonDefinition.OfUserDefined(model.Name, architecture)).Settings,
                Input = EncoderDefinitions.Of(model.Input).Settings,
                // The one training option that changes how a window is answered.
                model.Training.CropSeconds,
                model.Training,
            }
        );
    }

    /// <summary>Null for a researcher's network.</summary>
    public static JsonDefinition? OfLayers(NetworkModel model)
    {
        object? settings = model switch
        {
            AlsNet => new { Kind = "alsnet" },
            ScaleNet => new { Kind = "scale-net" },
            SixBlockCnn => new { Kind = "six-block-cnn" },
            DilatedCnn cnn => new { Kind = "dilated-cnn", cnn.Filters },
            StackedLstm lstm => new
            {
                Kind = "stacked-lstm",
                lstm.Units,
                lstm.SamplesPerStep,
            },
            NemgNet net => new
            {
                Kind = "nemgnet",
                net.Variant,
                net.Filters,
            },
            FeatureLstm lstm => new { Kind = "feature-lstm", Features = FeatureDefinitions.Of(lstm.Features) },
            FeatureNet net => new { Kind = "feature-net", Features = FeatureDefinitions.Of(net.Features) },
            ImageNetwork net => new
            {
                Kind = "image",
                net.Backbone,
                Pretrained = net.Weights != Weights.Random,
            },
            TransferResNet18 net => new { Kind = "resnet18", net.Pretrained },
            WholeResNet18 net => new { Kind = "whole resnet18", net.Pretrained },
            _ => null,
        };
        return settings is null ? null : JsonDefinition.Of(settings);
    }

    public static Model Build(JsonDefinition definition)
    {
        if (definition.Kind != Kind)
        {
            throw definition.CannotBuild("model");
        }
        var model = BuildLayers(definition.Part("layers"));
        var input = EncoderDefinitions.Build(definition.Part("input"));
        return model.With(input, definition.Get<TrainingOptions>("training"));
    }

    private static NetworkModel BuildLayers(JsonDefinition layers)
    {
        // The stored input takes the place of whatever a constructor is given.
        var anyPictures = ImageEncoder.Trace(size: 1);
        return layers.Kind switch
        {
            "alsnet" => new AlsNet(),
            "scale-net" => new ScaleNet(),
            "six-block-cnn" => new SixBlockCnn(),
            "dilated-cnn" => new DilatedCnn(layers.Get<int>("filters")),
            "stacked-lstm" => new StackedLstm(layers.Get<int>("units"), layers.Get<int>("samplesPerStep")),
            "nemgnet" => new NemgNet(layers.Get<char>("variant"), layers.Get<int>("filters")),
            "feature-lstm" => new FeatureLstm(FeatureDefinitions.Build(layers.Parts("features"))),
            "feature-net" => new FeatureNet(FeatureDefinitions.Build(layers.Parts("features"))),
            "image" => new ImageNetwork(
                layers.Get<Backbone>("backbone"),
                anyPictures,
                layers.Get<bool>("pretrained") ? Weights.ImageNet : Weights.Random
            ),
            "resnet18" => new TransferResNet18(anyPictures, layers.Get<bool>("pretrained")),
            "whole resnet18" => new WholeResNet18(anyPictures, layers.Get<bool>("pretrained")),
            _ => throw layers.CannotBuild("network"),
        };
    }
}
