using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Names a few things in a message, which stays short however many there are.</summary>
internal static class Listing
{
    private const int MostNamed = 8;

    public static string Of(IEnumerable<Feature> features) =>
        Join([.. features.Distinct()], feature =>
            feature.Layer.LayerPath is [var layer, ..] ? $"{feature.Title} in {Refusal.Quote(layer)}" : feature.Title
        );

    public static string Of(IEnumerable<string> names) => Join([.. names.Distinct()], Refusal.Quote);

    private static string Join<T>(List<T> things, Func<T, string> title)
    {
        var named = string.Join(", ", things.Take(MostNamed).Select(title));
        return things.Count > MostNamed ? $"{named} and {things.Count - MostNamed:N0} more" : named;
    }
}
