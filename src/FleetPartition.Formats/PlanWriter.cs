using System.IO.Compression;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats;

/// <summary>Writes plans. It touches no disk, and the same plan gives the same bytes.</summary>
public static class PlanWriter
{
    /// <summary>How much is compressed between two checks for cancellation: some milliseconds of work.</summary>
    private const int ZipStepBytes = 1 << 20;

    private static readonly DateTime FixedZipTime = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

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
    ) => format.Write(new Plan(problem, partition, placement ?? MapPlacement.None));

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
    )
    {
        cancellation.ThrowIfCancellationRequested();
        var files = format.Write(
            new Plan(problem, partition, placement ?? MapPlacement.None) { Cancellation = cancellation }
        );
        return format.Extension is null ? new($"plan-{format.Name}.zip", Zip(files, cancellation)) : files.Single();
    }

    /// <summary>
    /// A map as GeoJSON that <see cref="MapReader"/> reads back as the same problem, with its notices as a foreign
    /// member.
    /// </summary>
    public static NamedFile WriteCase(ImportedMap map) => new("map.geojson", CaseWriter.Write(map));

    private static byte[] Zip(IEnumerable<NamedFile> files, CancellationToken cancellation)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var file in files)
            {
                var entry = zip.CreateEntry(file.Name);
                entry.LastWriteTime = FixedZipTime;
                using var stream = entry.Open();
                for (var start = 0; start < file.Content.Length; start += ZipStepBytes)
                {
                    cancellation.ThrowIfCancellationRequested();
                    stream.Write(file.Content.Span.Slice(start, Math.Min(ZipStepBytes, file.Content.Length - start)));
                }
            }
        }
        return bytes.ToArray();
    }
}
