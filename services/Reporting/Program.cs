return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Reporting.ReportingModule(), args);
