using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using FleetPartition.V1;

namespace FleetPartition.Jobs;

/// <summary>Where a list goes on: the last job's sequence number, and the filter that it was listed under.</summary>
/// <remarks>
/// The number counts all clients' jobs, so the token is encrypted, as one AES block. A forged or changed token decrypts
/// to noise, which is no filter.
/// </remarks>
internal static class PageToken
{
    private const int Length = 2 * sizeof(long);

    public static string Write(byte[] key, long sequence, JobState filter)
    {
        Span<byte> block = stackalloc byte[Length];
        BinaryPrimitives.WriteInt64LittleEndian(block, sequence);
        BinaryPrimitives.WriteInt64LittleEndian(block[sizeof(long)..], (long)filter);
        using var cipher = Cipher(key);
        return Base64Url.EncodeToString(cipher.EncryptEcb(block, PaddingMode.None));
    }

    /// <summary>The sequence number that the page's jobs lie below.</summary>
    public static long Read(byte[] key, string? token, JobState filter)
    {
        if (string.IsNullOrEmpty(token))
            return long.MaxValue;
        if (Base64Url.IsValid(token, out var length) && length == Length)
        {
            using var cipher = Cipher(key);
            var block = cipher.DecryptEcb(Base64Url.DecodeFromChars(token), PaddingMode.None);
            if (BinaryPrimitives.ReadInt64LittleEndian(block.AsSpan(sizeof(long))) == (long)filter)
                return BinaryPrimitives.ReadInt64LittleEndian(block);
        }

        throw ServiceException.Invalid(
            "INVALID_PAGE_TOKEN",
            "page_token",
            "The page token is not one that this list gave, or the filter has changed."
        );
    }

    private static Aes Cipher(byte[] key)
    {
        var cipher = Aes.Create();
        cipher.Key = key;
        return cipher;
    }
}
