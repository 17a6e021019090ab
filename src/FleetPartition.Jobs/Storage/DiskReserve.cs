namespace FleetPartition.Jobs.Storage;

/// <summary>A file that holds some disk space back, since SQLite needs space even to cancel or delete a job.</summary>
internal sealed class DiskReserve(string path)
{
    private const long MostBytes = 8 << 20;

    /// <summary>On a small disk, the reserve is at most one part in so many.</summary>
    private const int PartsOfDisk = 16;

    private const int BlockBytes = 4096;

    private bool isWhole;

    /// <summary>The bytes that it holds when it is whole.</summary>
    public long Size => Math.Min(MostBytes, new DriveInfo(Path.GetDirectoryName(path)!).TotalSize / PartsOfDisk);

    /// <summary>Takes what it lacks, as far as the disk has it.</summary>
    public void Fill()
    {
        if (isWhole)
            return;
        try
        {
            // Random bytes, since a file system may store zeros in no space.
            var block = new byte[BlockBytes];
            var size = Size;
            using var file = new FileStream(
                path,
                FileMode.Append,
                FileAccess.Write,
                FileShare.ReadWrite,
                bufferSize: 0
            );
            while (file.Length < size)
            {
                Random.Shared.NextBytes(block);
                file.Write(block);
            }

            isWhole = true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The disk is full or read-only, which the next write of the database reports.
        }
    }

    /// <returns>The bytes given back to the disk.</returns>
    public long Release()
    {
        isWhole = false;
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        var held = file.Length;
        file.SetLength(0);
        return held;
    }
}
