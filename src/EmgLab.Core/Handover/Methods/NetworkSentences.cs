using static EmgLab.Prose;
using static EmgLab.Sources;

namespace EmgLab;

/// <summary>Says what a network is, what it reads and how it was trained, from its definition.</summary>
internal static class NetworkSentences
{
    public const string Kind = "network";

    public static IEnumerable<string> Of(string opening, JsonDefinition network) =>
        [
            $"{opening} {Layers(network.Part("layers"))}, applied to {Input(network.Part("input"))}.",
            .. Training(network.Part("training")),
        ];

    private static string Layers(JsonDefinition layers) =>
        layers.Kind switch
        {
            "alsnet" => $"ALSNet{Cite("hassan2022")}",
            "scale-net" => "a small residual convolutional network (EmgLab's scale-net)",
            "six-block-cnn" => "the six-block convolutional network of Çelik and Eminoğlu",
            "dilated-cnn" =>
                $"four dilated convolutions{Cite("loubar2023")} starting at {layers.Get<int>("filters")} filters",
            "stacked-lstm" => $"three LSTM layers{Cite("loubar2023")} of {layers.Get<int>("units")} units "
                + $"that read {Count(layers.Get<int>("samplesPerStep"), "sample")} a step",
            "nemgnet" => $"nEMGNet-{layers.Get<char>("variant")}{Cite("yoo2022")} "
                + $"starting at {layers.Get<int>("filters")} filters",
            "feature-lstm" => $"an LSTM network{Cite("tuncer2023")}",
            "feature-net" => "a perceptron with two hidden layers (EmgLab's feature-net)",
            "image" => $"{Backbone(layers.Get<string>("backbone"))} {Start(layers)}",
            "resnet18" or "whole resnet18" => $"a ResNet-18 {Start(layers)}",
            _ => $"a network of our own ({layers.Get<string>("description")})",
        };

    private static string Backbone(string name) =>
        name switch
        {
            "alexNet" => "an AlexNet",
            "resNet50" => "a ResNet-50",
            "resNet152" => "a ResNet-152",
            "vgg16" => "a VGG-16",
            "vgg19" => "a VGG-19",
            "inceptionV3" => "an Inception-v3",
            "inceptionV4" => "an Inception-v4",
            _ => $"the image network {name}",
        };

    private static string Start(JsonDefinition layers) =>
        layers.Get<bool>("pretrained") ? "pretrained on ImageNet" : "without pretraining";

    private static string Input(JsonDefinition input) =>
        input.Kind switch
        {
            "waveform" => "the waveform",
            "features" => ModelSentences.Features(input.Parts("features")),
            "trace picture" => $"a picture of the trace, {input.Get<int>("size")} pixels square",
            "spectrogram picture" or "wide spectrogram picture" =>
                $"a picture of the spectrogram{Cite("sengur2018")} with frames of "
                    + $"{input.Get<int>("frameLength")} samples every {input.Get<int>("hop")}",
            "resnet18 trunk" => $"{Input(input.Part("pictures"))}, with its first stages frozen",
            _ => $"an input of our own ({input.Get<string>("name")})",
        };

    private static IEnumerable<string> Training(JsonDefinition options)
    {
        var optimiser = options.Get<string>("optimiser") switch
        {
            "adam" => $"Adam{Cite("kingma2015")}",
            "adamW" => $"AdamW{Cite("loshchilov2019")}",
            _ => "stochastic gradient descent with momentum",
        };
        var length = options.Get<int?>("updates") is { } updates
            ? Count(updates, "update")
            : Count(options.Get<int>("epochs"), "epoch");
        var mayStop = options.Get<int?>("stopPatience") is not null;
        var rate = Number(options.Get<double>("learningRate"));
        string?[] details =
        [
            options.Get<bool>("oneCycle")
                ? $"a one-cycle learning rate that peaked at {rate}"
                : $"a learning rate of {rate}",
            options.Get<double>("weightDecay") is > 0 and var decay ? $"a weight decay of {Number(decay)}" : null,
            Balance(options.Get<string>("balance")),
            options.Get<double?>("cropSeconds") is { } crop ? $"random crops of {Number(crop)} s" : null,
            options.Get<bool>("flipSigns") ? "random inversion of the signal" : null,
            options.Get<bool>("mixedPrecision") ? "mixed precision" : null,
        ];
        yield return $"It was trained by {optimiser} for {(mayStop ? "up to " : "")}{length} "
            + $"in batches of {options.Get<int>("batchSize")}, with {Listed(details.OfType<string>())}.";

        var uses = UsesOfValidation(options).OfType<string>().ToList();
        if (options.Get<double>("validationShare") is > 0 and var share)
        {
            var purpose = uses.Count > 0 ? $", and used it to {Listed(uses)}" : "";
            yield return $"We set aside {Percent(share)} of the training data for validation{purpose}.";
        }
    }

    private static string? Balance(string kind) =>
        kind switch
        {
            "classWeights" => "classes weighted inversely to their size",
            "smote" => "SMOTE oversampling of the smaller classes",
            "subjects" => "equal sampling of classes and of their subjects",
            _ => null,
        };

    private static string?[] UsesOfValidation(JsonDefinition options) =>
        [
            options.Get<int?>("plateauPatience") is { } plateau
                ? $"divide the learning rate by ten after {Count(plateau, "evaluation")} without a lower loss"
                : null,
            options.Get<int?>("stopPatience") is { } stop
                ? $"stop after {Count(stop, "evaluation")} without a lower loss"
                : null,
            options.Get<string>("keep") switch
            {
                "lowestValidationLoss" => "keep the weights with the lowest loss",
                "highestValidationAccuracy" => "keep the weights with the highest accuracy",
                _ => null,
            },
        ];
}
