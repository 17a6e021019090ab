using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Decides which layers are the ground, where several hold polygons that do not say what they are.</summary>
internal static class GroundLayers
{
    /// <summary>Takes out the layers that only repeat another, and refuses if the ground meant is not known.</summary>
    public static void Settle(MapContents map, List<Feature> features)
    {
        var ground = features.FindAll(feature => feature is { Role: Role.Ground, Polygons.Count: > 0 });
        var layers = ground.Select(feature => feature.Layer).Distinct().ToList();
        if (layers.Count < 2)
            return;

        var copies = layers.FindAll(layer => layers.Exists(other => IsCopyOf(other, layer)));
        features.RemoveAll(feature => copies.Contains(feature.Layer));
        layers.RemoveAll(copies.Contains);
        if (copies.Count > 0)
            map.Note(
                "LAYERS_IGNORED",
                $"These files were taken for copies of the shapefile of the same name, and were not used: "
                    + $"{Listing.Of(copies.Select(layer => layer.File.BaseName))}."
            );
        if (layers.Count < 2)
            return;

        var unsure = ground.Where(feature => feature.StatedRole == "").Select(feature => feature.Layer).ToHashSet();
        var areAlike = layers.TrueForAll(layer => layer.File.Extension == layers[0].File.Extension);
        var choices = layers.ConvertAll(layer => areAlike ? layer.Name : layer.File.BaseName);
        var names = Listing.Of(choices);
        if (layers.Exists(layer => unsure.Contains(layer) && !(areAlike && IsNamedGround(layer))))
            throw map.File.SeveralLayers(
                choices,
                $"several layers could be the ground: {names}. Give one at a time, or pick with --layer. "
                    + $"A layer with \"obstacles\" in its name is taken as those."
            );
        map.Note("LAYERS_COMBINED", $"The ground of these layers was joined: {names}. To pick one, use --layer.");
    }

    /// <summary>"Field 2" is ground, but "pond boundary" and "field ponds" may not be.</summary>
    private static bool IsNamedGround(MapContents layer) =>
        Vocabulary.WordsOf(layer.Name) is [_, ..] words
        && words.TrueForAll(word =>
            word is "north" or "south" or "east" or "west" or [_] || Vocabulary.NamesGround(word)
        )
        && words.Exists(Vocabulary.NamesGround);

    private static bool IsCopyOf(MapContents original, MapContents layer) =>
        original.File.Extension == ".shp"
        && layer.File.Extension != ".shp"
        && original.Name.Equals(layer.Name, StringComparison.OrdinalIgnoreCase);
}
