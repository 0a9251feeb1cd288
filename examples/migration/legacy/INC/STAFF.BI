' What every program knows of an employee.

TYPE Employee
    surname AS STRING * 10
    hours AS INTEGER
    rate AS DOUBLE
END TYPE

CONST NormalHours = 40

DECLARE FUNCTION Gross# (worker AS Employee)
