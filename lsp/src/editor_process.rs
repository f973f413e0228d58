//! Noticing that the editor has died.

use std::time::Duration;

const POLL: Duration = Duration::from_millis(500);

/// A process that cannot be seen from here, as from inside a container, is not watched.
pub(crate) fn on_death(id: u64, act: impl FnOnce() + Send + 'static) {
    if is_alive(id) {
        std::thread::spawn(move || {
            while is_alive(id) {
                std::thread::sleep(POLL);
            }
            act();
        });
    }
}

#[cfg(unix)]
fn is_alive(id: u64) -> bool {
    let Ok(id @ 1..) = libc::pid_t::try_from(id) else { return false };
    // SAFETY: signal 0 only asks whether the process exists.
    let exists = unsafe { libc::kill(id, 0) } == 0;
    exists || std::io::Error::last_os_error().kind() == std::io::ErrorKind::PermissionDenied
}

#[cfg(windows)]
fn is_alive(id: u64) -> bool {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn OpenProcess(access: u32, inherit: i32, id: u32) -> usize;
        safe fn WaitForSingleObject(handle: usize, milliseconds: u32) -> u32;
        fn CloseHandle(handle: usize) -> i32;
    }
    const SYNCHRONIZE: u32 = 0x0010_0000;
    const SIGNALLED: u32 = 0;
    let Ok(handle @ 1..) = u32::try_from(id).map(|id| OpenProcess(SYNCHRONIZE, 0, id)) else {
        return false;
    };
    let is_running = WaitForSingleObject(handle, 0) != SIGNALLED;
    // SAFETY: the handle was opened above, and nothing else holds it.
    unsafe { CloseHandle(handle) };
    is_running
}
