using FleetPartition.Formats.Features;

namespace FleetPartition.Formats.Reading;

/// <summary>What a file was given for.</summary>
internal enum Purpose
{
    Map,
    Fleet,
    Obstacles,
    Previous,
}

/// <summary>How one file, with all its layers, is to be read.</summary>
internal sealed record ReadRequest(Purpose Purpose, int MaxVertices)
{
    /// <summary>It is looked at wherever something is counted, so that every reader stops with its caller.</summary>
    public CancellationToken Cancellation { get; init; }

    public Selection Selection { get; init; } = Selection.All;

    /// <summary>The frame that the caller asked for.</summary>
    public Frame? Frame { get; init; }

    public bool GreyIsFree { get; init; }

    /// <summary>The width that makes corridors of the map's lines, as the caller wrote it.</summary>
    public string? CorridorWidth { get; init; }

    /// <summary>The frame of the map, for a file beside it.</summary>
    public Frame MapFrame { get; init; }

    /// <summary>The unit of the map, for a file beside it.</summary>
    public MapUnit? MapUnit { get; init; }
}
