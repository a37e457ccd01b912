namespace EmgLab.Networks;

/// <summary>Encoders to their definitions and back.</summary>
internal static class EncoderDefinitions
{
    public static JsonDefinition Of(Encoder encoder) =>
        encoder switch
        {
            WaveformEncoder waveform => JsonDefinition.Of(new { Kind = "waveform", waveform.MicrovoltsPerUnit }),
            FeatureEncoder features => JsonDefinition.Of(
                new { Kind = "features", Features = FeatureDefinitions.Of(features.Set) }
            ),
            TraceImage trace => JsonDefinition.Of(
                new
                {
                    Kind = "trace picture",
                    trace.Size,
                    trace.RangeMicrovolts,
                }
            ),
            SpectrogramImage picture when picture.Width != picture.Height => JsonDefinition.Of(
                new
                {
                    Kind = "wide spectrogram picture",
                    picture.Width,
                    picture.Height,
                    picture.FrameLength,
                    picture.Hop,
                    picture.FftSize,
                    picture.Taper,
                    picture.MelBands,
                }
            ),
            SpectrogramImage picture => JsonDefinition.Of(
                new
                {
                    Kind = "spectrogram picture",
                    Size = picture.Width,
                    picture.FrameLength,
                    picture.Hop,
                    picture.FftSize,
                    picture.Taper,
                    picture.MelBands,
                }
            ),
            ResNet18Trunk trunk => JsonDefinition.Of(
                new
                {
                    Kind = "resnet18 trunk",
                    Pictures = Of(trunk.Pictures).Settings,
                    trunk.Pretrained,
                }
            ),
            _ => JsonDefinition.OfUserDefined(encoder.Description, encoder.Description),
        };

    public static Encoder Build(JsonDefinition definition) =>
        definition.Kind switch
        {
            "waveform" => Encoder.Waveform(definition.Get<double>("microvoltsPerUnit")),
            "features" => Encoder.Features(FeatureDefinitions.Build(definition.Parts("features"))),
            "resnet18 trunk" => new ResNet18Trunk(
                BuildPictures(definition.Part("pictures")),
                definition.Get<bool>("pretrained")
            ),
            _ => BuildPictures(definition),
        };

    private static ImageEncoder BuildPictures(JsonDefinition definition) =>
        definition.Kind switch
        {
            "trace picture" => ImageEncoder.Trace(
                definition.Get<int>("size"),
                definition.Get<double>("rangeMicrovolts")
            ),
            "spectrogram picture" => BuildSpectrograms(definition, width: "size", height: "size"),
            "wide spectrogram picture" => BuildSpectrograms(definition, width: "width", height: "height"),
            _ => throw definition.CannotBuild("encoder"),
        };

    /// <summary><paramref name="width"/> and <paramref name="height"/> are the names of settings.</summary>
    private static SpectrogramImage BuildSpectrograms(JsonDefinition definition, string width, string height) =>
        new(
            definition.Get<int>(width),
            definition.Get<int>(height),
            definition.Get<int>("frameLength"),
            definition.Get<int>("hop"),
            definition.Get<int>("fftSize"),
            definition.Get<Taper>("taper"),
            definition.Get<int?>("melBands")
        );
}
