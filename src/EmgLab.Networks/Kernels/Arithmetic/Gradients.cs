namespace EmgLab.Networks;

/// <summary>Hands gradients that our kernels computed to Torch's parameters.</summary>
internal static class Gradients
{
    /// <summary>Takes over <paramref name="gradient"/>, which must be contiguous and in Torch's own memory.</summary>
    public static void Add(Tensor parameter, Tensor gradient)
    {
        if (!parameter.requires_grad)
        {
            return;
        }
        if (parameter.grad is { } earlier)
        {
            earlier.add_(gradient);
        }
        else
        {
            // An alias, since TorchSharp would otherwise keep this handle alive for as long as the parameter.
            using var alias = gradient.alias();
            parameter.grad = alias;
        }
    }
}
