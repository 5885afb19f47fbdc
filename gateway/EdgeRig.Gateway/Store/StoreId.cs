using System.Security.Cryptography;

namespace EdgeRig.Gateway.Store;

/// <summary>Names of runs and campaigns, which sort by their start.</summary>
internal static class StoreId
{
    public static string New(DateTime now) => $"{now:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
}
