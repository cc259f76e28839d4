return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Localization.LocalizationModule(), args);
