//! Reading a mapped file that another program has cut short ends the process with SIGBUS, and no word of why.

const MESSAGE: &str = "error: a file of the index was cut short or became unreadable while in use, as when a backup \
    is copied over its folder. Run `vicus check`, and put backups back with `vicus restore`\n";

#[expect(unsafe_code, reason = "the handler makes only the two calls that are safe after a signal")]
pub(crate) fn explain() {
    extern "C" fn stop(_: libc::c_int) {
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(1);
        }
    }
    unsafe { libc::signal(libc::SIGBUS, stop as *const () as libc::sighandler_t) };
}
