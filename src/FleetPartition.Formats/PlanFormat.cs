using FleetPartition.Formats.Fields2Cover;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.GeoPackage;
using FleetPartition.Formats.GroundStation;
using FleetPartition.Formats.Kml;
using FleetPartition.Formats.Options;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Ros;
using FleetPartition.Formats.Routes;
using FleetPartition.Formats.Svg;
using FleetPartition.Formats.Wkt;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats;

/// <summary>A way to write a plan.</summary>
public sealed class PlanFormat
{
    private PlanFormat(string name, string mediaType, string extension, Func<Plan, ReadOnlyMemory<byte>> write)
        : this(name, plan => [new("plan" + extension, write(plan))])
    {
        MediaType = mediaType;
        Extension = extension;
    }

    private PlanFormat(string name, Func<Plan, IEnumerable<NamedFile>> write)
    {
        Name = name;
        Write = write;
    }

    /// <summary>The whole answer.</summary>
    public static PlanFormat GeoJson { get; } =
        new("geojson", "application/geo+json", ".geojson", AnswerWriter.Write) { HoldsConditions = true };

    /// <summary>Every format.</summary>
    public static IReadOnlyList<PlanFormat> All { get; } =
    [
        GeoJson,
        new("wkt", "text/plain", ".wkt", WktWriter.Write),
        new("kml", "application/vnd.google-earth.kml+xml", ".kml", KmlWriter.Write),
        new("geopackage", "application/geopackage+sqlite3", ".gpkg", GeoPackageWriter.Write) { HoldsConditions = true },
        new("svg", "image/svg+xml", ".svg", SvgWriter.Write),
        new("qgroundcontrol", QgcPlanWriter.Write) { Options = ExportOption.OfMissions },
        new("nav2-keepout", KeepOutWriter.Write),
        new("nav2-coverage", CoverageGoalWriter.Write) { Options = ExportOption.OfCoverage },
        new("fields2cover", FieldWriter.Write),
        new("mission-planner", MissionPlannerWriter.Write) { Options = ExportOption.OfMissions },
        new("kml-per-robot", KmlWriter.WriteEach),
        new("nav2-cells", CellGoalWriter.Write) { Options = ExportOption.OfCoverage },
        new("nav2-waypoints", RouteGoalWriter.WriteWaypoints) { NeedsRoutes = true },
        new("nav2-path", RouteGoalWriter.WritePaths) { NeedsRoutes = true },
        new("routes-geojson", "application/geo+json", ".geojson", RouteLinesWriter.Write)
        {
            NeedsRoutes = true,
            HoldsConditions = true,
        },
        new("routes-csv", "text/csv", ".csv", RouteTableWriter.Write) { NeedsRoutes = true, HoldsConditions = true },
    ];

    /// <summary>Its name on the command line and in the HTTP API.</summary>
    public string Name { get; }

    /// <summary>The media type of what <see cref="PlanWriter.WriteOne"/> returns.</summary>
    public string MediaType { get; } = "application/zip";

    /// <summary>The extension of its one file, or null if it has files for each robot.</summary>
    public string? Extension { get; }

    /// <summary>It refuses and notes all that it has to before it returns. The files may be made later.</summary>
    internal Func<Plan, IEnumerable<NamedFile>> Write { get; }

    /// <summary>The options that it uses.</summary>
    internal ExportOption[] Options { get; private init; } = [];

    /// <summary>Whether it has a place for the conditions of legs.</summary>
    internal bool HoldsConditions { get; private init; }

    private bool NeedsRoutes { get; init; }

    /// <summary>The format of that name, or null.</summary>
    public static PlanFormat? Named(string name) =>
        All.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    internal bool HoldsMissions(ExportOptions options) =>
        Options == ExportOption.OfMissions && options.Altitude is not null;

    internal void Check(ExportOptions options, bool hasRoutes)
    {
        foreach (var option in ExportOption.All)
            option.Check(options);
        if (!hasRoutes && (NeedsRoutes || HoldsMissions(options)))
            throw Refusal.CannotWrite(
                $"{(NeedsRoutes ? $"The format {Name}" : "A mission")} needs routes. Plan with --routes and a swath."
            );
    }
}
