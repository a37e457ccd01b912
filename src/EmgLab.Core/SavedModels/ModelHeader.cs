using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace EmgLab;

/// <summary><c>model.json</c>: what a saved model is.</summary>
/// <remarks>
/// Format 3 ends with the adaptation, format 2 with the outputs of the user's code, and format 1 with the provenance.
/// </remarks>
internal sealed record ModelHeader(
    int FormatVersion,
    string Model,
    string Settings,
    Preprocessing Preprocessing,
    IReadOnlyList<Diagnosis> Classes,
    Provenance TrainedOn,
    JsonObject? Definition = null,
    [property: JsonPropertyName("behaviour")] IReadOnlyList<UserCodeOutputs>? UserCodeOutputs = null,
    [property: JsonPropertyName("familiarity")] OutlierDetector? OutlierDetector = null,
    [property: JsonPropertyName("normalValues")] ControlBaseline? Controls = null,
    Adaptation? Adaptation = null,
    TrainingCohort? Cohort = null,
    CrossValidation? CrossValidation = null
)
{
    public const int Version = 4;

    /// <summary>Earlier formats gave a <see cref="DiVote"/>'s subjects the plain mean, and keep doing so.</summary>
    [JsonIgnore]
    public bool AllowsVote => FormatVersion >= 4;

    /// <summary>Refuses a model that could give other answers than the one that was saved.</summary>
    public void RequireSameAs(Model given)
    {
        if (given.Name != Model)
        {
            throw new InputException($"it holds a model named {Model}, not {given.Name}");
        }
        var differences = Definition is null
            ? FormatOneSettings.Differences(Settings, given.Settings)
            : new JsonDefinition(Definition).DifferencesFrom(given.Define());
        if (differences.Count > 0)
        {
            throw new InputException($"it was saved from another definition: {string.Join("; ", differences)}.");
        }
    }

    /// <summary>The model to load the file's numbers into.</summary>
    public Model ModelFor(Model given) =>
        Definition is null
            ? FormatOneSettings.DesignFor(given, Model, Settings)
            : given.DesignStoredAs(new(Definition));
}
