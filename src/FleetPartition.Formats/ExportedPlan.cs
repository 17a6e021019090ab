using System.IO.Compression;

namespace FleetPartition.Formats;

/// <summary>A plan in one format.</summary>
public sealed class ExportedPlan
{
    /// <summary>How much is compressed between two checks for cancellation: some milliseconds of work.</summary>
    private const int ZipStepBytes = 1 << 20;

    private static readonly DateTime FixedZipTime = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly PlanFormat format;
    private readonly CancellationToken cancellation;

    internal ExportedPlan(
        PlanFormat format,
        IEnumerable<NamedFile> files,
        IReadOnlyList<Notice> notices,
        CancellationToken cancellation
    )
    {
        this.format = format;
        this.cancellation = cancellation;
        Files = files;
        Notices = notices;
    }

    /// <summary>The files, made one at a time. Their names are safe on any system and hold no folder.</summary>
    public IEnumerable<NamedFile> Files { get; }

    /// <summary>What the user should know before a robot gets the files.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The plan as a single download: a zip archive where the format has files for each robot.</summary>
    /// <exception cref="OperationCanceledException">The export was cancelled.</exception>
    public NamedFile AsOneFile() => format.Extension is null ? new($"plan-{format.Name}.zip", Zip()) : Files.Single();

    private byte[] Zip()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var file in Files)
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
