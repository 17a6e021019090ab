using System.Buffers.Binary;
using System.Buffers.Text;
using FleetPartition.V1;

namespace FleetPartition.Jobs;

/// <summary>Where a list goes on: the last job's sequence number, and the filter that it was listed under.</summary>
internal static class PageToken
{
    private const int Length = sizeof(long) + 1;

    public static string Write(long sequence, JobState filter)
    {
        Span<byte> bytes = stackalloc byte[Length];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, sequence);
        bytes[^1] = (byte)filter;
        return Base64Url.EncodeToString(bytes);
    }

    /// <summary>The sequence number that the page's jobs lie below.</summary>
    public static long Read(string? token, JobState filter)
    {
        if (string.IsNullOrEmpty(token))
            return long.MaxValue;
        var bytes =
            Base64Url.IsValid(token, out var length) && length == Length ? Base64Url.DecodeFromChars(token) : null;
        if (bytes is not null && bytes[^1] == (byte)filter)
            return BinaryPrimitives.ReadInt64LittleEndian(bytes);
        throw ServiceException.Invalid(
            "INVALID_PAGE_TOKEN",
            "page_token",
            "The page token is not one that this list gave, or the filter has changed."
        );
    }
}
