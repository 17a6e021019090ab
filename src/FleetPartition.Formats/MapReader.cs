using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats;

/// <summary>Reads maps. It touches no disk, and tells a format by its content before its name.</summary>
public static class MapReader
{
    /// <summary>The largest file that is read, in bytes.</summary>
    public const int MaxFileBytes = Limits.FileBytes;

    /// <summary>Reads one map from its files, such as a ROS map's YAML and image, in any order.</summary>
    /// <exception cref="InvalidProblemException">
    /// The files cannot be read. The message names the file and the cause.
    /// </exception>
    public static ImportedMap Read(
        IReadOnlyList<NamedFile> files,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        var request = new ReadRequest(Purpose.Map, options.MaxVertices)
        {
            Cancellation = cancellation,
            Selection = new(options.Layer, options.Where),
            Frame = options.Frame,
            GreyIsFree = options.GreyIsFree,
            CorridorWidth = options.CorridorWidth,
        };
        var map = FileSet
            .Of(files, options.OpenCompanion ?? (files is [var only] ? only.OpenCompanion : null))
            .Read(request, cancellation);
        if (options.CorridorWidth is not null && !map.HasCorridors)
            throw Corridors.NoLine(map);
        if (map.Areas.Count == 0 && map.AreasRoundStarts is null)
            throw map.File.Refuse("NO_WORKSPACE", "it holds no polygon to take as the workspace.");

        var frame = FrameRules.Decide(map);
        var placement =
            frame == Frame.Wgs84
                ? MapPlacement.None
                : new() { Crs = map.Crs is { } crs && !CrsNames.IsGeographic(crs) ? crs : null, Grid = map.Grid };
        var companions = new CompanionFiles(map, frame, options, cancellation);
        var robots = companions.Robots();
        if (map.AreasRoundStarts is { } areasRound)
        {
            map.Areas.AddRange(
                areasRound([.. robots.SelectMany(robot => new[] { robot.Start, robot.Home }).OfType<Position>()])
            );
            if (map.Areas.Count > 1)
                map.Obstacles.Add(Ros.Walls.Between(map.Areas));
        }
        if (options.Obstacles is { } obstacles)
            map.Obstacles.AddRange(companions.Obstacles(obstacles));

        var problem = new Problem
        {
            Workspace = new()
            {
                Areas = map.Areas,
                Obstacles = map.Obstacles,
                Zones = map.Zones,
                Tracks = map.Tracks,
                Frame = frame,
            },
            Robots = robots,
            PreviousRegions = map.Previous,
            Progress = [.. options.Progress.Select(text => ProgressText.Read(text, map))],
        };
        if (options.Previous is { } previous)
            problem = companions.WithPrevious(problem, previous);
        return new(problem, map.Notices, placement) { Parcels = map.Parcels };
    }
}
