"""`python -m takeapart`."""

from takeapart.cli import main

if __name__ == "__main__":
    main()
