from shindocam_cli.main import main

main()
