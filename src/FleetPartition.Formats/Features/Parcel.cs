namespace FleetPartition.Formats.Features;

/// <summary>A feature that was taken as ground, and the run of the workspace's areas that it became.</summary>
internal sealed record Parcel(string? Name, string? Layer, int FirstArea, int AreaCount)
{
    public static Parcel Of(Feature feature, int firstArea) =>
        new(
            feature.First([.. Feature.TitleNames, "id", .. feature.Names]),
            feature.Folders.Count > 0 ? feature.Folders[^1]
                : feature.Layer.LayerPath is [var layer, ..] ? layer
                : null,
            firstArea,
            feature.Polygons.Count
        );
}
