using FleetPartition.Formats.Features;

namespace FleetPartition.Formats.Reading;

/// <summary>Leaves out the layers that a pick makes needless, so that a fault in one of them stops nothing.</summary>
internal static class LayerFilter
{
    public static List<T> Wanted<T>(MapContents map, List<T> layers, Func<T, (string Name, NamedFile File)> describe)
    {
        var selection = map.Request.Selection;
        if (!layers.Exists(IsPicked))
            return layers;
        var wanted = layers.ToLookup(layer => IsPicked(layer) || IsNeeded(describe(layer)));
        if (wanted[false].Any())
            map.Note(
                "LAYERS_IGNORED",
                $"These layers were not picked, and were not read: "
                    + $"{Listing.Of(wanted[false].Select(layer => describe(layer).Name))}."
            );
        return [.. wanted[true]];

        bool IsPicked(T layer) => selection.PicksLayer(describe(layer).Name, describe(layer).File);
    }

    /// <summary>Refuses a map whose obstacles cannot be read, since they would become ground.</summary>
    public static void RequireObstaclesRead(MapContents map, IEnumerable<string> unread, string advice)
    {
        if (
            map.Request.Purpose is Purpose.Map or Purpose.Obstacles
            && unread.Where(Vocabulary.NamesObstacle).ToList() is [_, ..] obstacles
        )
            throw map.File.Refuse(
                "UNKNOWN_FORMAT",
                $"it comes with obstacles that cannot be read: {Listing.Of(obstacles)}. {advice}"
            );
    }

    private static bool IsNeeded((string Name, NamedFile File) layer) =>
        Vocabulary.NamesFleet(layer.Name) || layer.File.Folders.Append(layer.Name).Any(Vocabulary.NamesObstacle);
}
