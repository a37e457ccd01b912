namespace EmgLab;

/// <summary>The members of <see cref="Scores"/> that have an interval.</summary>
internal enum Metric
{
    Accuracy,
    BalancedAccuracy,
    Sensitivity,
    Specificity,
    Precision,
    F1,
    Auroc,
    Mcc,
}
