using System.Text.Json;

namespace EmgLab;

/// <summary>Saves itself as its public properties, so their names and order are part of the stored format.</summary>
internal abstract class JsonFittedClassifier : FittedClassifier
{
    public sealed override void Save(Stream state) => JsonSerializer.Serialize(state, this, GetType(), Json.Compact);
}
