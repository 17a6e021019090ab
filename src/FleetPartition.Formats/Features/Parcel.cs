namespace FleetPartition.Formats.Features;

/// <summary>A feature that was taken as ground, and the run of the workspace's areas that it became.</summary>
internal sealed record Parcel(string? Name, string? Layer, int FirstArea, int AreaCount)
{
    /// <summary>Enough features to see which attribute tells them apart.</summary>
    private const int Sampled = 50;

    public static List<Parcel> AllOf(List<(Feature Feature, int FirstArea)> found)
    {
        var sample = found.Take(Sampled).Select(each => each.Feature).ToList();
        var telling = sample
            .FirstOrDefault()
            ?.Names.MaxBy(name => sample.DistinctBy(each => each.Attribute(name)).Count());
        string[] names = [.. Feature.TitleNames, "id", telling ?? "id"];
        return found.ConvertAll(each => new Parcel(
            each.Feature.First(names),
            LayerOf(each.Feature),
            each.FirstArea,
            each.Feature.Polygons.Count
        ));
    }

    private static string? LayerOf(Feature feature) =>
        feature.Folders is [.., var folder] ? folder
        : feature.Layer.LayerPath is [var layer, ..] ? layer
        : null;
}
