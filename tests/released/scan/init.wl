Get["summary.wl"];
