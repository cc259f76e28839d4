namespace SozMap.Reporting;

public static class Product
{
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
