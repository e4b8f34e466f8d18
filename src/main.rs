fn main() -> std::process::ExitCode {
    orthodu::main()
}
