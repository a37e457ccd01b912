namespace EmgLab;

/// <summary>Which muscles lie near the trunk (above elbow or knee) and which far from it.</summary>
public static class Muscles
{
    private static readonly string[] Proximal =
    [
        "biceps",
        "brachial biceps",
        "brachialis",
        "deltoid",
        "triceps",
        "trapezius",
        "infraspinatus",
        "supraspinatus",
        "pectoralis",
        "vastus",
        "rectus femoris",
        "quadriceps",
        "iliopsoas",
        "gluteus",
        "tensor fasciae latae",
        "adductor longus",
        "adductor magnus",
    ];

    private static readonly string[] Distal =
    [
        "abductor pollicis",
        "abductor digiti",
        "abductor hallucis",
        "first dorsal interosse",
        "flexor carpi",
        "extensor carpi",
        "flexor digitorum",
        "extensor digitorum",
        "extensor indicis",
        "extensor hallucis",
        "brachioradialis",
        "pronator",
        "tibialis",
        "peroneus",
        "gastrocnemius",
        "soleus",
    ];

    /// <summary>Muscle names, or their leading words, with <c>proximal</c> or <c>distal</c>.</summary>
    public static IReadOnlyDictionary<string, string> Groups { get; } =
        Proximal.Concat(Distal).ToDictionary(name => name, name => Proximal.Contains(name) ? "proximal" : "distal");

    /// <summary><c>proximal</c>, <c>distal</c>, or null for a muscle that is not in <see cref="Groups"/>.</summary>
    public static string? GroupOf(string? muscle)
    {
        if (muscle is null)
        {
            return null;
        }
        return Groups.FirstOrDefault(known => muscle.Contains(known.Key, StringComparison.OrdinalIgnoreCase)).Value;
    }
}
