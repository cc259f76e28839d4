return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.SozStatistics.SozStatisticsModule(), args);
