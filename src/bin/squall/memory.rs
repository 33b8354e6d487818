//! How much memory long work may take.

/// What the system has available, or the limit of the container that the program runs in.
#[cfg(target_os = "linux")]
pub fn available_bytes() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let number = |text: &str| text.split_whitespace().next()?.parse::<u64>().ok();
    let memory = read("/proc/meminfo");
    let kilobytes = memory.lines().find_map(|line| number(line.strip_prefix("MemAvailable:")?));
    let limits = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let limits = limits.into_iter().filter_map(|path| number(&read(path)));
    limits.chain(kilobytes.map(|kilobytes| kilobytes << 10)).min()
}

/// All that is fitted, because these systems count much that they would give up as used.
#[cfg(not(target_os = "linux"))]
pub fn available_bytes() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}
