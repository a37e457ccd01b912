namespace EmgLab;

/// <summary>EDF, EDF+ and BDF. Annotation channels are skipped.</summary>
internal static class EdfReader
{
    private sealed record Lead(string Label, string Unit, int Index, int PerRecord, long Offset)
    {
        public bool IsAnnotation => Label is "EDF Annotations" or "BDF Annotations";
    }

    public static FileContents Read(SourceFile file, ReadOptions options) => new("EDF", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var bytes = file.ReadAll();
        string Field(int start, int width) =>
            start + width <= bytes.Length
                ? TextDecoding.Decode(bytes.AsSpan(start, width), out _).Trim(' ', '\0')
                : throw new InputException("the EDF header is truncated");
        double Number(string text, string what) =>
            TryNumber(text.Replace(',', '.'), out var value)
                ? value
                : throw new InputException($"{Quote(text)} is not a valid {what}");
        int Whole(string text, string what, int least) =>
            Number(text, what) is var value && value >= least && double.IsInteger(value)
                ? (int)value
                : throw new InputException($"{Quote(text)} is not a valid {what}");

        var type = new NumberType(
            'i',
            Field(1, 7) == "BIOSEMI" ? 3
                : Field(0, 8) == "0" ? 2
                : throw new InputException("it does not start as an EDF or BDF file does")
        );
        var count = Whole(Field(252, 4), "number of signals", 1);
        Limits.CheckChannels(count);
        string Of(int signal, int column, int width) => Field(256 + column * count + signal * width, width);

        var leads = new List<Lead>();
        long recordBytes = 0;
        for (var i = 0; i < count; i++)
        {
            leads.Add(
                new(Of(i, 0, 16), Of(i, 96, 8), i, Whole(Of(i, 216, 8), "number of samples a record", 1), recordBytes)
            );
            recordBytes += (long)leads[i].PerRecord * type.Size;
        }
        var start = 256 * (count + 1);
        var available = Math.Max(0, bytes.Length - start) / recordBytes;
        var stated = Whole(Field(236, 8), "number of data records", -1);
        if (stated > available)
            throw new InputException(
                $"it is truncated: it holds {available} of the {stated} data records in the header"
            );
        var records = Limits.CheckSamples(stated < 0 ? available : stated);
        if (leads.All(lead => lead.IsAnnotation))
            throw new InputException("it holds annotations and no signal");
        var seconds = Number(Field(244, 8), "record duration");
        if (seconds <= 0)
            throw new InputException("the duration of a data record must be positive");
        ReadOnlySpan<byte> Part(Lead lead, int record) =>
            bytes.AsSpan((int)(start + record * recordBytes + lead.Offset), lead.PerRecord * type.Size);

        if (Field(192, 5) is "EDF+D" or "BDF+D")
        {
            // Many writers mark every file discontinuous, so only a real gap is refused.
            var clock = leads.Find(lead => lead.IsAnnotation)
                ?? throw new InputException("discontinuous EDF+D without an annotation channel is not supported");
            double Onset(int record) =>
                Number(TextDecoding.Legacy.GetString(Part(clock, record)).Split('\u0014', '\u0015')[0], "record onset");
            var first = Onset(0);
            for (var record = 1; record < records; record++)
                if (Math.Abs(Onset(record) - first - record * seconds) > 1e-4)
                    throw new InputException(
                        $"discontinuous EDF+D is not supported: there is a gap before data record {record + 1}. Export each stretch as its own file"
                    );
        }

        return
        [
            .. leads
                .Where(lead => !lead.IsAnnotation)
                .Select(lead =>
                {
                    var (physicalLow, physicalHigh) = (
                        Number(Of(lead.Index, 104, 8), "physical minimum"),
                        Number(Of(lead.Index, 112, 8), "physical maximum")
                    );
                    var (digitalLow, digitalHigh) = (
                        Number(Of(lead.Index, 120, 8), "digital minimum"),
                        Number(Of(lead.Index, 128, 8), "digital maximum")
                    );
                    // BioSemi's trigger channel carries no voltage, whatever its unit field says.
                    var unit =
                        lead.Label == "Status" && type.Size == 3 ? "trigger"
                        : lead.Unit is "" ? null
                        : lead.Unit;
                    return new Channel(
                        lead.Label,
                        lead.PerRecord / seconds,
                        unit,
                        Limits.CheckSamples((long)records * lead.PerRecord),
                        scale =>
                        {
                            if (digitalHigh <= digitalLow || physicalHigh == physicalLow)
                                throw new InputException(
                                    $"channel {lead.Label} has an empty digital or physical range"
                                );
                            var gain = (physicalHigh - physicalLow) / (digitalHigh - digitalLow);
                            var values = new float[records * lead.PerRecord];
                            for (var i = 0; i < values.Length; i++)
                                values[i] = (float)(
                                    scale
                                    * (
                                        physicalLow
                                        + gain
                                            * (
                                                type.Read(
                                                    Part(lead, i / lead.PerRecord)[(i % lead.PerRecord * type.Size)..]
                                                ) - digitalLow
                                            )
                                    )
                                );
                            return Samples.Bridged(values);
                        }
                    );
                }),
        ];
    }
}
