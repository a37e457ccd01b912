using Xunit.Abstractions;

[assembly: TestCollectionOrderer("EmgLab.Tests.NotebooksFirst", "EmgLab.Tests")]

namespace EmgLab.Tests;

/// <summary>The notebooks take longest and run one by one, so the other tests should run beside them.</summary>
public sealed class NotebooksFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(collection => collection.DisplayName.Contains(nameof(NotebookTests)));
}
