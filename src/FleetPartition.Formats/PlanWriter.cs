using FleetPartition.Formats.Fences;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Options;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats;

/// <summary>Writes plans. It touches no disk, and the same plan gives the same bytes.</summary>
public static class PlanWriter
{
    /// <summary>
    /// The map as it must be planned for an export. For missions, its routes keep clear of the obstacles' fences.
    /// </summary>
    /// <exception cref="InvalidProblemException">No plan of this problem could be written so.</exception>
    public static ImportedMap Prepare(ImportedMap map, PlanFormat format, ExportOptions options)
    {
        format.Check(options, map.Problem.Options.Routes);
        return format.HoldsMissions(options) ? RouteClearance.ApplyTo(map, options) : map;
    }

    /// <summary>The plan's files, and the notices that go with them.</summary>
    /// <exception cref="InvalidProblemException">The format cannot hold this plan.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static ExportedPlan Export(
        Problem problem,
        Partition partition,
        PlanFormat format,
        MapPlacement? placement,
        ExportOptions options,
        CancellationToken cancellation = default
    )
    {
        cancellation.ThrowIfCancellationRequested();
        format.Check(options, partition.Regions.Any(region => region.Route is not null));
        var plan = new Plan(problem, partition, placement ?? MapPlacement.None)
        {
            Options = options,
            Cancellation = cancellation,
        };
        foreach (var option in ExportOption.All.Except(format.Options).Where(option => option.IsSetIn(options)))
            plan.Note("OPTION_NOT_USED", $"The format {format.Name} makes no use of {option.Flag}.");
        plan.Note(
            "CONDITIONS_NOT_WRITTEN",
            partition
                .Regions.Where(region => !format.HoldsConditions && region.Legs.Any(leg => leg.After.Count > 0))
                .Select(region => region.RobotId),
            names =>
                $"The format {format.Name} cannot hold the conditions that {names} have to wait for, so it does not keep the robots apart. "
                + "The formats geojson, geopackage, routes-geojson and routes-csv hold them."
        );
        return new(format, format.Write(plan), plan.Notices, cancellation);
    }

    /// <summary>
    /// The plan as one file, or as files for each robot, made one at a time. Their names are safe on any system and
    /// hold no folder.
    /// </summary>
    /// <exception cref="InvalidProblemException">The format cannot hold this plan.</exception>
    public static IEnumerable<NamedFile> Write(
        Problem problem,
        Partition partition,
        PlanFormat format,
        MapPlacement? placement = null
    ) => Export(problem, partition, format, placement, new()).Files;

    /// <summary>The plan as a single download: a zip archive where the format has files for each robot.</summary>
    /// <exception cref="InvalidProblemException">The format cannot hold this plan.</exception>
    public static NamedFile WriteOne(
        Problem problem,
        Partition partition,
        PlanFormat format,
        MapPlacement? placement = null
    ) => WriteDownload(problem, partition, format, placement, CancellationToken.None);

    /// <summary>As <see cref="WriteOne"/>, and it can be cancelled. Large masks take seconds to write.</summary>
    /// <exception cref="InvalidProblemException">The format cannot hold this plan.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static NamedFile WriteDownload(
        Problem problem,
        Partition partition,
        PlanFormat format,
        MapPlacement? placement,
        CancellationToken cancellation
    ) => Export(problem, partition, format, placement, new(), cancellation).AsOneFile();

    /// <summary>
    /// A map as GeoJSON that <see cref="MapReader"/> reads back as the same problem, with its notices as a foreign
    /// member.
    /// </summary>
    public static NamedFile WriteCase(ImportedMap map) => new("map.geojson", CaseWriter.Write(map));
}
